using MatchingService.Core.Supply.Need;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>Reads again the few donors that a <see cref="NeedGate"/> names, each with the recipients of their purpose alone.</summary>
/// <param name="ids">By <see cref="PoolDonor.Number"/>.</param>
internal sealed class AskedDonors(
    MatchingDb db,
    RegionDay day,
    NeedGate gate,
    Purposes purposes,
    IReadOnlyList<string> ids
)
{
    public bool Any => gate.Asked.Count > 0;

    /// <summary>Those who are asked today. The rules judge them again, since they may have changed.</summary>
    public IAsyncEnumerable<DonorRow[]> TodayAsync(CancellationToken cancellation)
    {
        var purposeOf = gate
            .Asked.DistinctBy(entry => ids[entry.Donor.Number])
            .ToDictionary(entry => ids[entry.Donor.Number], entry => entry.Purpose);
        return DonorReader
            .NamedAsync(db, day.Region, purposeOf.Keys, cancellation)
            .Select(block => Array.ConvertAll(block, donor => For(donor, purposeOf[donor.Id])));
    }

    /// <summary>The donors of a plan for the rest of the period.</summary>
    public async Task<UpcomingDonors> StandInsAsync(int sampleDonors, CancellationToken cancellation)
    {
        var standIns = gate.StandInsFor(day.DaysLeft, sampleDonors);
        var byId = standIns.ToLookup(one => ids[one.Entry.Donor.Number], one => one.Entry.Purpose);
        var rows = await DonorReader
            .NamedAsync(db, day.Region, byId.Select(own => own.Key), cancellation)
            .SelectMany(block => block)
            .ToListAsync(cancellation);
        var scored = rows.SelectMany(
                row => byId[row.Id].Distinct(),
                (row, purpose) => (purpose, row: For(row, purpose))
            )
            .GroupBy(one => one.purpose, one => one.row)
            .SelectMany(own => own.Chunk(DonorReader.BlockSize), (own, block) => (purpose: own.Key, block))
            .ToList()
            .AsParallel()
            .WithCancellation(cancellation)
            .SelectMany(one => UpcomingDonor.Score(day, days: 1, one.block).Select(donor => (one.purpose, donor)))
            .ToDictionary(one => (one.donor.Id, one.purpose), one => one.donor);
        return new(
            day,
            day.DaysLeft,
            [
                .. from one in standIns
                let key = (ids[one.Entry.Donor.Number], one.Entry.Purpose)
                where scored.ContainsKey(key)
                select scored[key] with
                {
                    FirstDay = one.Day,
                    FirstRandDay = one.RandDay,
                    Multiplicity = one.Multiplicity,
                    Cadence = StandIn.Once,
                },
            ]
        )
        {
            HoldAllOfToday = standIns.Count(one => one.Day == 0) == gate.Asked.Count,
        };
    }

    private DonorRow For(in DonorRow donor, int purpose) =>
        Turn.Waived(donor, day.Date) with
        {
            OnlyAt = purposes.RecipientsOf(purpose),
        };
}
