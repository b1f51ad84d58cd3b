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
internal sealed class RegionFills(RegionResponse response, double learntShowRate, Dictionary<string, SiteFill> sites)
{
    public RegionResponse Response => response;

    /// <summary>Whether or not the operator has set another.</summary>
    public double LearntShowRate => learntShowRate;

    public static async Task<RegionFills> ReadAsync(MatchingDb db, FillScope scope, CancellationToken cancellation) =>
        (await ReadAsync(db, [scope], cancellation))[scope.Region.Id];

    /// <summary>Reads any number of regions in the same few queries, and no invitations of those without a feed.</summary>
    public static async Task<Dictionary<string, RegionFills>> ReadAsync(
        MatchingDb db,
        List<FillScope> scopes,
        CancellationToken cancellation
    )
    {
        if (scopes.Count == 0)
        {
            return [];
        }

        var showRates = await db.LearntShowRatesAsync(scopes.ConvertAll(one => (one.Region, one.Today)), cancellation);
        var responses = await ResponsesAsync(db, scopes, showRates, cancellation);
        DateOnly Recent(FillScope scope) => scope.Today.AddDays(-SiteFill.RecentDays);
        DateOnly First(FillScope scope) => scope.From < Recent(scope) ? scope.From : Recent(scope);
        Feed FeedOf(FillScope scope) => responses[scope.Region.Id].Feed;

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
                responses[scope.Region.Id],
                showRates[scope.Region.Id],
                scope.RecipientIds.ToDictionary(
                    id => id,
                    id => new SiteFill(responses[scope.Region.Id], datesOf[id], invitedTo[id])
                )
            )
        );
    }

    /// <summary>A recipient that was not asked for has nothing filled.</summary>
    public DateFill Of(string recipientId, DateOnly date) => sites.GetValueOrDefault(recipientId)?.On(date) ?? new();

    private static async Task<Dictionary<string, RegionResponse>> ResponsesAsync(
        MatchingDb db,
        List<FillScope> scopes,
        Dictionary<string, double> showRates,
        CancellationToken cancellation
    )
    {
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
                return new RegionResponse(terms, Heard(region.Id) with { Invited = [.. invited[region.Id]] });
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
}
