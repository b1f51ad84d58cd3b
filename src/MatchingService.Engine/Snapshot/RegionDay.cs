using System.Text.Json;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Models;
using MatchingService.Engine.Supply;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Everything about a region on one date but its donors. The arrays share the order of <see cref="Recipients"/>.
/// </summary>
internal sealed class RegionDay
{
    public required Region Region { get; init; }

    public required RegionRules Rules { get; init; }
    public required DateOnly Date { get; init; }

    public required Recipient[] Recipients { get; init; }

    public required RecipientFacts[] RecipientFacts { get; init; }

    /// <summary>What the history and past feedback say. It is already in the recipients' facts, and in the weights.</summary>
    public required SiteFit SiteFit { get; init; }

    public required Forecast[] Forecasts { get; init; }

    /// <summary>Whether each is open on a date that today's notifications may invite to, full or not.</summary>
    public required bool[] Open { get; init; }
    public required VisitCalendar Visits { get; init; }
    public required GroupValues Values { get; init; }

    /// <summary>What an operator should hear about the stock and the slots.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>See <see cref="BloodCompatibility.AcceptedDonors"/>.</summary>
    public required int[] AcceptedDonors { get; init; }

    public required RecipientIndex Index { get; init; }

    /// <summary>The number of donors in each <see cref="DonorCell"/>.</summary>
    public required IReadOnlyDictionary<int, int> Cells { get; init; }

    /// <summary>The region's model. The arms of an experiment may have others.</summary>
    public required ActiveModel Model { get; init; }

    public required ArmModels ArmModels { get; init; }

    public required Experiment? Experiment { get; init; }
    public required FailedTurns FailedTurns { get; init; }

    public int DonorCount => Cells.Values.Sum();

    public int LedgerRows => Arms.Count * Recipients.Length;

    /// <summary>The experiment's arms, or with no experiment one unnamed arm that plays the region's policy.</summary>
    public IReadOnlyList<ExperimentArm> Arms =>
        Experiment?.Arms
        ??
        [
            new ExperimentArm
            {
                Name = "",
                Share = 1,
                Policy = Region.Policy,
            },
        ];

    /// <summary>
    /// The days that a plan covers: today and the rest of the period, or of the experiment if that ends sooner.
    /// </summary>
    public int DaysLeft =>
        Math.Min(Region.PeriodOf(Date).To.DayNumber, Experiment?.To.DayNumber ?? int.MaxValue) - Date.DayNumber + 1;

    private Dictionary<string, int> Positions =>
        field ??= Recipients.Index().ToDictionary(one => one.Item.Id, one => one.Index);

    /// <param name="modelId">For a preview: the model of every donor, whatever the region and its arms name.</param>
    /// <param name="only">Null for the whole region. A part has no warning of slots.</param>
    public static async Task<RegionDay> LoadAsync(
        MatchingDb db,
        ModelRegistry models,
        Region region,
        DateOnly date,
        CancellationToken cancellation,
        string? modelId = null,
        DayPart? only = null
    )
    {
        var active = db
            .Recipients.AsNoTracking()
            .Where(recipient => recipient.RegionId == region.Id && !recipient.Retired);
        var ofRegion = await active.OrderBy(recipient => recipient.Id).ToArrayAsync(cancellation);
        var recipients = ofRegion;
        if (only is not null)
        {
            recipients = Array.FindAll(ofRegion, only.Includes);
            var ids = Array.ConvertAll(recipients, recipient => recipient.Id);
            active = db.Recipients.Where(recipient => ids.Contains(recipient.Id));
        }

        var periodStart = region.PeriodOf(date).From;
        var historyStart = date.AddDays(-Forecast.HistoryDays);
        var first = periodStart < historyStart ? periodStart : historyStart;
        var last = region.VisitWindowOf(date.AddDays(region.PeriodDays)).To;
        var records = (
            await db
                .Availability.AsNoTracking()
                .Where(day =>
                    day.Date >= first && day.Date <= last && active.Any(recipient => recipient.Id == day.RecipientId)
                )
                .ToListAsync(cancellation)
        ).ToLookup(day => day.RecipientId);
        var forecasts = Array.ConvertAll(recipients, recipient => new Forecast(
            recipient,
            records[recipient.Id].Where(entry => entry.Date >= historyStart),
            date
        ));

        var model = await models.GetAsync(db, modelId ?? region.ModelId, cancellation);
        var experiment = await db
            .Experiments.AsNoTracking()
            .Where(experiment =>
                experiment.RegionId == region.Id
                && experiment.From <= date
                && date <= experiment.To
                && experiment.StoppedAt == null
            )
            .SingleOrDefaultAsync(cancellation);
        var withSlots = recipients
            .Where(one => one.Slots is not null || records[one.Id].Any(entry => entry.Slots is not null))
            .Where(_ => only?.HasFills != false)
            .Select(one => one.Id);
        var scale = modelId is null ? ScaleOf(experiment, model.Id) : model.Id;
        var filled = await VisitRecords.ReadAsync(
            db,
            new(region, date, periodStart, [.. withSlots], scale),
            active,
            only?.Responses,
            cancellation
        );
        var visits = new VisitCalendar(region, date, recipients, [.. records.SelectMany(days => days)], filled);
        var stock = await SupplyReader.DaysOfStockAsync(db, region, date, cancellation);
        var values = new GroupValues(region, date, stock, Array.ConvertAll(recipients, recipient => recipient.Product));
        List<string> warnings =
            visits.HasSlots && only is null
                ? await OverfullDates.InRegionAsync(db, filled.Fills!, region, cancellation)
                : [];
        var habits = modelId is null
            ? await HabitReader.ForAsync(db, models, region, model, experiment, cancellation)
            : null;
        var siteFit = await SiteFits.ReadAsync(db, region, date, ofRegion, habits, cancellation);
        RecipientFacts FactsOf(Recipient recipient) =>
            new()
            {
                Id = recipient.Id,
                IsEvent = recipient.Kind == RecipientKind.Event,
                AttributesJson = recipient.Attributes is null
                    ? null
                    : JsonSerializer.Serialize(recipient.Attributes, StoredJson.Options),
                Record = siteFit.RecordOf(recipient.Id),
                PastActionRate = siteFit.ActionRates.TryGetValue(recipient.Id, out var rate) ? rate : null,
                LeastNoticeDays = region.NoticeDays,
            };
        RecipientFacts[] facts =
        [
            .. recipients.Select((one, at) => FactsOf(one) with { OpenDates = visits.LikelyDates(at) }),
        ];
        var rules = new RegionRules(region, ofRegion.Select(recipient => recipient.Product));
        return new RegionDay
        {
            Region = region,
            Rules = rules,
            Date = date,
            Recipients = recipients,
            RecipientFacts = facts,
            SiteFit = siteFit,
            Forecasts = forecasts,
            Open = [.. Enumerable.Range(0, recipients.Length).Select(visits.IsOpenInWindow)],
            Visits = visits,
            Values = values,
            Warnings = values.Warning is null ? warnings : [values.Warning, .. warnings],
            AcceptedDonors = Array.ConvertAll(recipients, BloodMatch.AcceptedDonors),
            Index = new RecipientIndex(
                Array.ConvertAll(recipients, recipient => new GeoPoint(recipient.Latitude, recipient.Longitude)),
                region.RadiusKm
            ),
            Cells = await db
                .DonorCells.AsNoTracking()
                .Where(cell => cell.RegionId == region.Id && cell.Donors > 0)
                .ToDictionaryAsync(cell => cell.Cell, cell => cell.Donors, cancellation),
            FailedTurns = await FailedTurns.ReadAsync(db, rules, date, cancellation),
            Model = model,
            ArmModels = await ArmModels.LoadAsync(
                db,
                models,
                experiment,
                model,
                usualForAll: modelId is not null,
                facts,
                only is null ? facts : Array.ConvertAll(ofRegion, FactsOf),
                siteFit,
                cancellation
            ),
            Experiment = experiment,
        };
    }

    /// <summary>A recipient's place in <see cref="Recipients"/>; <see cref="UsualSite.None"/> for any other.</summary>
    public int PositionOf(string? recipientId) =>
        recipientId is not null && Positions.TryGetValue(recipientId, out var at) ? at : UsualSite.None;

    public int ArmOf(string donorId) => Experiment?.ArmOf(donorId) ?? 0;

    /// <summary>The place of an arm's recipient among the day's <see cref="LedgerRows"/>.</summary>
    public int LedgerIndex(int arm, int recipient) => (arm * Recipients.Length) + recipient;

    /// <summary>The recipients in a donor's range, as <see cref="RecipientIndex"/> writes them.</summary>
    public int FindNear(in DonorRow donor, Span<int> recipients, Span<double> distancesKm) =>
        Reach.FindNear(donor, Region, Index, recipients, distancesKm);

    /// <summary>What today's weights are on the scale of, as <c>scored_batches</c> names it.</summary>
    private static string ScaleOf(Experiment? experiment, string modelId) =>
        experiment is null ? modelId
        : experiment.Arms.Select(arm => arm.ModelId ?? modelId).Distinct().ToList() is [var shared] ? shared
        : experiment.Id;
}
