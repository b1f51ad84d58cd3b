using MatchingService.Core.Graphs;

namespace MatchingService.Simulation.Hidden;

/// <summary>What a service may be told of a donor.</summary>
/// <param name="TenureDays">On day 0.</param>
/// <param name="FirstDay">The first day on which they are due. They are due every K days from then.</param>
internal sealed record HiddenDonor(string Id, GeoPoint Place, int Age, int ActiveDays30d, int TenureDays, int FirstDay)
{
    /// <summary>Each group's share of the donors, in the order of <see cref="BloodGroup"/>.</summary>
    private static readonly double[] GroupShares = [0.08, 0.37, 0.07, 0.31, 0.02, 0.11, 0.01, 0.03];

    public static int Groups => GroupShares.Length;

    public BloodGroup Group { get; init; }

    public bool IsFemale { get; init; }

    public static HiddenDonor Draw(WorldOptions options, GeoPoint place, int donor)
    {
        var draws = DrawStream.DonorTraits.For(options.Seed, donor);
        return new(
            $"{options.IdPrefix}donor-{donor + 1}",
            place,
            Age: 18 + draws.NextIndex(48),
            ActiveDays30d: draws.NextIndex(31),
            TenureDays: draws.NextIndex(2_000),
            FirstDay: draws.NextIndex(options.K)
        )
        {
            Group = (BloodGroup)draws.NextWeighted(GroupShares),
            IsFemale = draws.Next() < 0.5,
        };
    }
}
