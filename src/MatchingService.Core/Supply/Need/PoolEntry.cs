namespace MatchingService.Core.Supply.Need;

/// <summary>What the gate knows of a donor who may be asked today.</summary>
/// <param name="Number">The caller's own, from 0.</param>
/// <param name="Key">A hash of their id.</param>
/// <param name="IsTurn">Whether <c>volume: all</c> would have asked them today.</param>
internal readonly record struct PoolDonor(int Number, ulong Key, StockGroup? Group, bool IsTurn, Usefulness Usefulness);

/// <summary>What a donor's past says of one more message.</summary>
/// <param name="Factor">The donation that it adds, for each that their weight predicts.</param>
/// <param name="Tickets">Their stake in the draw for those who are passed over. It is 0 for one who was asked lately.</param>
internal readonly record struct Usefulness(float Factor, float Tickets);

/// <summary>One donor for one of the <see cref="Purposes"/>.</summary>
/// <param name="Options">Their open edges for it.</param>
/// <param name="Weight">The greatest of those.</param>
/// <param name="IsFirstChoice">Whether no other product gives them a better edge.</param>
internal sealed record PoolEntry(PoolDonor Donor, int Purpose, PoolEdge[] Options, float Weight, bool IsFirstChoice)
{
    /// <summary>The recipient that <see cref="Districts"/> counts them toward. The policy may yet choose another.</summary>
    public int District { get; init; }

    public float DistrictWeight { get; init; } = Weight;

    public double Score => DistrictWeight * Donor.Usefulness.Factor;
}

internal readonly record struct PoolEdge(int Recipient, float Weight);
