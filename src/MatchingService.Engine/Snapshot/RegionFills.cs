using MatchingService.Core.Filling;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>The dates of a region that a caller wants to know the fill of.</summary>
/// <param name="From">The first of them.</param>
/// <param name="Model">What will score new invitations; null for what scored the latest.</param>
internal sealed record FillScope(
    Region Region,
    DateOnly Today,
    DateOnly From,
    IReadOnlyCollection<string> RecipientIds,
    string? Model = null
)
{
    /// <summary>Invitations teach for this long after their last date.</summary>
    public const int LearningDays = 28;

    /// <summary>The last of them. Recent and coming dates are read all the same.</summary>
    public DateOnly? To { get; init; }

    public DateOnly FirstDayHeard => Today.AddDays(-LearningDays - Region.NoticeDays - Region.VisitDays);
}

/// <summary>How full a region's dates are. Runs, plans, appeals, reports and warnings all ask here.</summary>
internal sealed class RegionFills(RegionFills.Learnt learnt, Dictionary<string, SiteFill> sites)
{
    public RegionResponse Response => learnt.Response;

    /// <summary>Whether or not the operator has set another.</summary>
    public double LearntShowRate => learnt.ShowRate;

    /// <summary>About how many bookings and donations the response was learnt from.</summary>
    public long Reports => learnt.Reports;

    public static async Task<RegionFills> ReadAsync(MatchingDb db, FillScope scope, CancellationToken cancellation) =>
        (await ReadAsync(db, [scope], cancellation))[scope.Region.Id];

    /// <summary>Reads any number of regions in the same few queries, and no invitations of those without a feed.</summary>
    public static async Task<Dictionary<string, RegionFills>> ReadAsync(
        MatchingDb db,
        List<FillScope> scopes,
        CancellationToken cancellation
    ) =>
        scopes.Count == 0 ? [] : await SitesAsync(db, scopes, await LearnAsync(db, scopes, cancellation), cancellation);

    /// <summary>Reads other recipients of the same region and day, under the same response.</summary>
    public async Task<RegionFills> WithSitesAsync(MatchingDb db, FillScope scope, CancellationToken cancellation) =>
        (await SitesAsync(db, [scope], new() { [scope.Region.Id] = learnt }, cancellation))[scope.Region.Id];

    /// <summary>A recipient that was not asked for has nothing filled.</summary>
    public DateFill Of(string recipientId, DateOnly date) => sites.GetValueOrDefault(recipientId)?.On(date) ?? new();

    private static async Task<Dictionary<string, RegionFills>> SitesAsync(
        MatchingDb db,
        List<FillScope> scopes,
        Dictionary<string, Learnt> regions,
        CancellationToken cancellation
    )
    {
        DateOnly Recent(FillScope scope) => scope.Today.AddDays(-SiteFill.RecentDays);
        DateOnly First(FillScope scope) => scope.From < Recent(scope) ? scope.From : Recent(scope);
        Feed FeedOf(FillScope scope) => regions[scope.Region.Id].Response.Feed;

        var (ids, firstDates) = RecipientsOf(scopes, First);
        var unwanted = new Period(
            scopes.Max(scope => scope.To ?? scope.Today).AddDays(1),
            scopes.Min(Recent).AddDays(-1)
        );
        var dates = await QueriesOf(db, scopes).DatesOf(ids, firstDates, unwanted).ToListAsync(cancellation);
        var heard = scopes.FindAll(scope => FeedOf(scope) != Feed.None);
        (ids, firstDates) = RecipientsOf(heard, scope => FeedOf(scope) == Feed.Visits ? First(scope) : Recent(scope));
        var invited =
            ids.Count > 0 ? await QueriesOf(db, heard).InvitationsTo(ids, firstDates).ToListAsync(cancellation) : [];

        var (datesOf, invitedTo) = (dates.ToLookup(one => one.Owner), invited.ToLookup(one => one.Owner));
        return scopes.ToDictionary(
            scope => scope.Region.Id,
            scope => new RegionFills(
                regions[scope.Region.Id],
                scope.RecipientIds.ToDictionary(
                    id => id,
                    id => new SiteFill(regions[scope.Region.Id].Response, datesOf[id], invitedTo[id])
                )
            )
        );
    }

    private static async Task<Dictionary<string, Learnt>> LearnAsync(
        MatchingDb db,
        List<FillScope> scopes,
        CancellationToken cancellation
    )
    {
        var showRates = await db.LearntShowRatesAsync(scopes.ConvertAll(one => (one.Region, one.Today)), cancellation);
        var queries = QueriesOf(db, scopes);
        var batches = await queries.FirstBatches().ToDictionaryAsync(one => one.RegionId, cancellation);
        var arrivals = (await queries.Arrivals().ToListAsync(cancellation)).ToLookup(one => one.Owner);
        var credited = arrivals.Count > 0 ? await queries.Bookings().ToListAsync(cancellation) : [];
        var bookings = credited.ToLookup(one => one.Owner);
        var donations = (await queries.Donations().ToListAsync(cancellation)).ToLookup(one => one.Owner);
        FeedRecord Heard(string id) => new([], [.. bookings[id]], [.. donations[id]], [.. arrivals[id]]);

        var heard = scopes.FindAll(scope => FeedReach.KindOf(Heard(scope.Region.Id)) != Feed.None);
        var sent = heard.Count > 0 ? await QueriesOf(db, heard).Invitations().ToListAsync(cancellation) : [];
        var invited = sent.ToLookup(one => one.Owner);
        return scopes.ToDictionary(
            scope => scope.Region.Id,
            scope =>
            {
                var (region, recent) = (scope.Region, batches.GetValueOrDefault(scope.Region.Id));
                var terms = new SlotTerms(
                    scope.Today,
                    region.NoticeDays,
                    region.NoticeDays + region.VisitDays - 1,
                    scope.Model ?? recent?.LatestModel ?? "",
                    region.SlotsPerAction,
                    region.ShowRate ?? showRates[region.Id],
                    recent?.Date ?? scope.Today
                );
                return new Learnt(
                    new RegionResponse(terms, Heard(region.Id) with { Invited = [.. invited[region.Id]] }),
                    showRates[region.Id],
                    arrivals[region.Id].Sum(one => Math.Max(one.Ahead, one.Unprompted))
                        + donations[region.Id].Sum(one => one.Answers)
                );
            }
        );
    }

    private static FeedQueries QueriesOf(MatchingDb db, List<FillScope> scopes) =>
        new(db, scopes.ConvertAll(scope => scope.Region.Id), scopes.ConvertAll(scope => scope.FirstDayHeard));

    // A recipient that has moved can be in two regions' reports, and is read once.
    private static (List<string> Ids, List<DateOnly> FirstDates) RecipientsOf(
        List<FillScope> scopes,
        Func<FillScope, DateOnly> first
    )
    {
        var all = scopes
            .SelectMany(scope => scope.RecipientIds.Select(id => (Id: id, From: first(scope))))
            .GroupBy(one => one.Id, one => one.From)
            .ToList();
        return (all.ConvertAll(one => one.Key), all.ConvertAll(one => one.Min()));
    }

    /// <summary>The part that all of a region's recipients share.</summary>
    internal sealed record Learnt(RegionResponse Response, double ShowRate, long Reports);
}
