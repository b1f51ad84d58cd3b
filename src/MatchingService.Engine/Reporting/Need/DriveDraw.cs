using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>The weight that the runs to come can bring to one date. Each donor counts once, on their first due day.</summary>
internal sealed class DriveDraw(RegionDay day, Recipient site, DateOnly date, DateOnly nextRun)
{
    private readonly Region region = day.Region;
    private readonly RegionRules rules = new(day.Region, [site.Product]);
    private readonly int position = day.PositionOf(site.Id);
    private readonly int acceptedDonors = BloodMatch.AcceptedDonors(site);
    private readonly int[] near = new int[day.Recipients.Length];
    private readonly double[] nearKm = new double[day.Recipients.Length];
    private readonly Dictionary<(int Recipient, DateOnly Run), int> otherOpenDates = [];

    public int Runs => Math.Clamp(LastRun.DayNumber - nextRun.DayNumber + 1, 0, region.VisitDays);

    private DateOnly LastRun => date.AddDays(-region.NoticeDays);

    private DateOnly FirstRun => LastRun.AddDays(1 - Runs);

    private bool HasTurns => region is { Timing: Timing.Fixed, Volume: Volume.All };

    /// <param name="donors">In the site's range.</param>
    /// <returns>See <see cref="DriveFill"/>.</returns>
    public (double AtMost, double AtRandom) WeightOf(List<DonorRow> donors)
    {
        var (most, atRandom) = (0.0, 0.0);
        foreach (var due in donors.GroupBy(DueOn).Where(due => due.Key <= LastRun))
        {
            var (run, asked) = (due.Key!.Value, due.ToArray());

            // Without turns, all are due on the first run, and the others can take those whom its limit leaves out.
            var limit = (double?)region.DailyLimit * (HasTurns ? 1 : Runs) ?? double.PositiveInfinity;
            var part = Math.Min(1, limit / asked.Sum(donor => donor.Multiplicity));
            part /= 1 + (position < 0 ? 0 : OpenDatesOf(position, run));
            foreach (var (donor, weight) in asked.Zip(Score(asked, run)).Where(one => !double.IsNaN(one.Second)))
            {
                most += part * donor.Multiplicity * weight;
                atRandom += part * donor.Multiplicity * weight / (1 + RivalsOf(donor, run));
            }
        }

        return (most, HasTurns ? atRandom : atRandom * Math.Min(1, (double)Runs / region.K));
    }

    private DateOnly? DueOn(DonorRow donor) =>
        (acceptedDonors & BloodCompatibility.Bits(donor.BloodType)) != 0
        && VisitBars.Of(donor, rules, rules.Products, date.DayNumber, date.DayNumber).Reason is null
        && donor.Wishes.CanGiveOn(date.DayNumber)
            ? (region.Volume == Volume.Needed ? Turn.Waived(donor, FirstRun) : donor).NextDueOn(rules, FirstRun)
            : null;

    private double[] Score(DonorRow[] donors, DateOnly run)
    {
        var facts = position < 0 ? new RecipientFacts { Id = site.Id, IsEvent = true } : day.RecipientFacts[position];
        facts = facts with { LeastNoticeDays = date.DayNumber - run.DayNumber, OpenDates = 0 };
        var weights = new double[donors.Length];
        day.Model.Model.For([facts], day.ArmModels.Learnt)
            .Score(
                Array.ConvertAll(donors, donor => EdgeBlock.FactsOn(day, donor, run) with { UnsuitedDates = 0 }),
                [.. Enumerable.Range(0, donors.Length + 1)],
                new int[donors.Length],
                Array.ConvertAll(donors, donor => donor.DistanceKmTo(new(site.Latitude, site.Longitude))),
                weights
            );
        return weights;
    }

    private int RivalsOf(DonorRow donor, DateOnly run) =>
        near.Take(day.FindNear(donor, near, nearKm))
            .Count(other =>
                other != position
                && (day.AcceptedDonors[other] & BloodCompatibility.Bits(donor.BloodType)) != 0
                && OpenDatesOf(other, run) > 0
            );

    /// <summary>Those that a run may invite to, but for the date itself.</summary>
    private int OpenDatesOf(int recipient, DateOnly run)
    {
        if (!otherOpenDates.TryGetValue((recipient, run), out var count))
        {
            var dates = region.VisitWindowOf(run).Dates().Where(other => recipient != position || other != date);
            count = otherOpenDates[(recipient, run)] = dates.Count(day.Forecasts[recipient].IsOpen);
        }

        return count;
    }
}
