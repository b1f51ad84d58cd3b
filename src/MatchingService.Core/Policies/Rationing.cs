namespace MatchingService.Core.Policies;

/// <summary>
/// One day of a policy under slots or a daily limit. Donors are asked one at a time, with full recipients closed. A
/// policy may then have a second round, which fills what the first left over.
/// </summary>
internal class Rationing(Policy policy)
{
    /// <summary>
    /// The donor's place in each round, as things stand. It changes nothing, so threads may share it.
    /// </summary>
    public virtual Precedence Rank(in DonorDay donor) => new(policy.Priority(donor), Fill: null);

    /// <summary>Whether the policy's chances are the donor's real ones, as long as none of their recipients fills.</summary>
    public virtual bool KeepsChances(in DonorDay donor) => true;

    /// <summary>The second round's choice, for a donor whom <see cref="Rank"/> has just given a place in it.</summary>
    public virtual Choice Fill(in DonorDay donor, ref Draws draws) => Choice.None;
}

/// <summary>A donor's priority in each round; null where the round would not notify them.</summary>
internal readonly record struct Precedence(double? First, double? Fill)
{
    /// <summary>
    /// Whether the policy wants to notify the donor, but may leave them out to save slots or messages.
    /// </summary>
    public bool YieldsToCaps { get; init; }
}
