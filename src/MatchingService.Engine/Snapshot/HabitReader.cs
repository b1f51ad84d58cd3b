using MatchingService.Core.Graphs;
using MatchingService.Core.Learning;
using MatchingService.Engine.Models;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Reads the <see cref="RegionHabits"/> of a region that learns, from a sample of its donors.</summary>
internal sealed class HabitReader(MatchingDb db, Region region, int attributionDays)
{
    // A cycle start that comes from the id's hash is a random number with an index. Others need a hash of their own.
    private const string Sample = $"""
        SELECT {DonorColumns.List}, 1::float8 FROM donors
        WHERE region_id = $1 AND (
            cycle_start < $2 OR cycle_start >= $3 AND (hashtextextended(id, 0) & 16777215) < 16777216 * $4)
        """;

    /// <summary>A model that an operator uploaded, or named for a region or an arm, gives its own weights.</summary>
    /// <returns>Null where the region does not learn.</returns>
    public static async Task<HabitReader?> ForAsync(
        MatchingDb db,
        ModelRegistry models,
        Region region,
        ActiveModel model,
        Experiment? experiment,
        CancellationToken cancellation
    ) =>
        region.ModelId is null
        && model.Source != ModelSource.Uploaded
        && experiment?.Arms.Any(arm => arm.ModelId is not null) != true
        && await db.Learning.AnyAsync(state => state.Enabled, cancellation)
            ? new(db, region, models.AttributionDays)
            : null;

    /// <param name="donors">How many the region has.</param>
    public async Task<RegionHabits> ReadAsync(
        DateOnly date,
        Recipient[] recipients,
        int donors,
        IReadOnlyList<SiteCount> counts,
        CancellationToken cancellation
    )
    {
        var wanted = Math.Min(1, HabitSample.SizeFor(recipients.Length) / Math.Max(1.0, donors));
        var places = (int)Math.Ceiling(wanted * Donor.CyclePlaces);
        var share = (double)places / Donor.CyclePlaces;
        object[] arguments =
        [
            region.Id,
            Donor.FirstHashedStart.AddDays(places),
            Donor.FirstHashedStart.AddDays(Donor.CyclePlaces),
            share,
        ];
        var rows = await DonorReader.ReadAsync(db, Sample, arguments, cancellation).ToListAsync(cancellation);

        var rules = new RegionRules(region, recipients.Select(recipient => recipient.Product));
        var index = new RecipientIndex(
            [.. recipients.Select(one => new GeoPoint(one.Latitude, one.Longitude))],
            region.RadiusKm
        );
        var (sites, distancesKm) = (new int[recipients.Length], new double[recipients.Length]);
        SampledDonor Sampled(DonorRow donor)
        {
            var near = donor.Facts.UsualSite is null ? 0 : Reach.FindNear(donor, region, index, sites, distancesKm);
            var mayBeAsked = donor.NextDueOn(rules, date) < date.AddDays(region.K);
            return new(donor.Facts with { Day = date }, mayBeAsked, sites[..near], distancesKm[..near]);
        }

        // The order makes the sums the same every time.
        var sample = new HabitSample(
            date,
            [.. rows.SelectMany(block => block).OrderBy(donor => donor.Id, StringComparer.Ordinal).Select(Sampled)],
            share,
            [.. recipients.Select(one => new RecipientFacts { Id = one.Id, IsEvent = one.Kind == RecipientKind.Event })]
        );
        return sample.Read(counts, region.K, attributionDays);
    }
}
