using MatchingService.Core.Filling;
using MatchingService.Core.Graphs;

namespace MatchingService.Core.Supply.Need;

/// <summary>What one group and product wants of today's invitations. Amounts are units, or donations of one unit.</summary>
internal sealed record StockNeed(StockGroup Group, Product Product)
{
    /// <summary>On hand this morning.</summary>
    public double Units { get; init; }

    /// <summary>The target and its margin, but no more than can be issued before it expires.</summary>
    public double AimUnits { get; init; }

    public double DailyDemand { get; init; }

    /// <summary>What donors give on a mean day without an invitation.</summary>
    public double DailyUnprompted { get; init; }

    /// <summary>What live bookings and unanswered invitations should still bring.</summary>
    public double OnTheWay { get; init; }

    /// <summary>The donations to ask for today.</summary>
    public double Wanted { get; init; }

    /// <summary>The donations to ask for on a mean day, once the stock is at its aim.</summary>
    public double DailyShortfall { get; init; }

    /// <summary>The chance that a donor of unknown group is of this one.</summary>
    public double Mix { get; init; }

    /// <summary>The part of a donor's donation that goes to it. Null is a donor of unknown group.</summary>
    public double ShareOf(StockGroup? donor) =>
        donor is not { } known ? Mix
        : Group.Covers(known) ? 1
        : 0;
}

/// <summary>A region's settings and its donors' ways, as far as they bear on its need.</summary>
/// <param name="AnsweredBy">For each day from an invitation's own, the share of its answers that are in. It ends at 1.</param>
/// <param name="HearsBookings">Whether an answer shows as a booking before its visit.</param>
internal sealed record NeedTerms(
    double TargetDays,
    int NoticeDays,
    IReadOnlyList<double> AnsweredBy,
    bool HearsBookings
)
{
    private const int LongestDelayDays = 14;

    public static NeedTerms Of(double targetDays, RegionResponse response) =>
        new(
            targetDays,
            response.Terms.LeastNotice,
            [.. Enumerable.Range(0, LongestDelayDays).Select(response.InTime), 1],
            response.Feed == Feed.Bookings
        );

    /// <summary>The donations for a unit of a model's weight. Where only visits are reported, an answer is one already.</summary>
    /// <param name="model">Null for today's.</param>
    public static double YieldOf(RegionResponse response, string? model) =>
        response.RatioOf(model ?? response.Terms.Model)
        * (response.Feed == Feed.Visits ? 1 : (1 - response.CancelRate) * response.Terms.ShowRate);
}

/// <summary>One day's invitations of one group to one date. The group is null for donors whose group is unknown.</summary>
/// <param name="Donations">What they should bring in all.</param>
internal readonly record struct SentInvitations(
    DateOnly SentOn,
    DateOnly VisitDate,
    StockGroup? Group,
    double Donations
);
