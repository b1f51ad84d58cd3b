using MatchingService.Core.Capacity;

namespace MatchingService.Core.Policies;

/// <summary>
/// Picks at most one open recipient for an available donor. Immutable, and safe to share between threads.
/// </summary>
internal abstract class Policy
{
    /// <remarks>The caller holds the K-day limit: it asks only about donors who may be notified today.</remarks>
    public abstract Choice Choose(in DonorDay donor, ref Draws draws);

    /// <summary>Who goes first under slots or a daily limit: the greater, the sooner. Equals go at random.</summary>
    public virtual double Priority(in DonorDay donor) => 0;

    /// <summary>How the policy plays one day under slots or a daily limit.</summary>
    /// <param name="day">Days since the plan's first day.</param>
    public virtual Rationing Ration(int day, SlotBook book) => new(this);
}

/// <summary>A policy's answer for one donor on one day.</summary>
/// <param name="Edge">A position in the donor's edges, or -1 for no notification.</param>
/// <param name="Propensity">
/// The chance of this very choice, given who is open; null where it is not known exactly.
/// </param>
internal readonly record struct Choice(int Edge, double? Propensity)
{
    public static Choice None => new(-1, null);

    public bool IsMatch => Edge >= 0;
}
