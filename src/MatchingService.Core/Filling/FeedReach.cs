using MatchingService.Core.Learning;

namespace MatchingService.Core.Filling;

/// <summary>Says what kind of feed a region has, and on which days its silence is evidence.</summary>
internal static class FeedReach
{
    private const int FewestVisits = 5;

    /// <summary>Where credited donors who walk in are this many times those who book, bookings tell too little.</summary>
    private const int MostWalkInsForEachBooking = 3;

    /// <summary>A quiet spell is believed until this many bookings were due in it, or for as many days.</summary>
    private const double QuietAllowance = 3;

    private const int WeekDays = 7;

    /// <summary>It reads no <see cref="FeedRecord.Invited"/>.</summary>
    public static Feed KindOf(FeedRecord record)
    {
        var bookings = record.Bookings.Sum(one => one.Answers);
        var walkIns = record.Donations.Sum(one => one.Answers);
        var mostWalkIn = walkIns >= FewestVisits && walkIns > MostWalkInsForEachBooking * bookings;
        return !mostWalkIn && record.Arrivals.Any(one => one.Ahead > 0) ? Feed.Bookings
            : bookings + walkIns >= FewestVisits ? Feed.Visits
            : Feed.None;
    }

    /// <summary>
    /// The day number before which all bookings are taken to be in. It stops soon after the last one arrived, so a
    /// feed that breaks does not read as donors who have stopped answering.
    /// </summary>
    /// <param name="arrivals">At least one.</param>
    public static double HeardUntil(IReadOnlyList<Arrived> arrivals, DateOnly today)
    {
        var last = arrivals.Max(one => one.ArrivedOn);
        var lately = arrivals.Where(one => one.ArrivedOn > last.AddDays(-WeekDays)).Sum(one => one.Ahead);
        var quietDays = QuietAllowance / Math.Max(1, (double)lately / WeekDays);
        return Math.Min(today.DayNumber, last.DayNumber + 1 + quietDays);
    }

    /// <summary>The record without the invitations whose answers a gap in the feed has lost.</summary>
    public static FeedRecord WithoutGaps(FeedRecord record, DateOnly today)
    {
        var answers = record.Bookings.Concat(record.Donations).ToLookup(one => one.SentOn, one => one.Answers);
        var days = record
            .Invited.GroupBy(one => one.SentOn)
            .Select(day => new FeedDay(
                "",
                day.Key,
                day.Sum(one => one.Notifications),
                answers[day.Key].Sum(),
                IsMature: day.All(one => one.VisitDate < today)
            ))
            .Where(day => day.IsMature);
        var gaps = FeedGaps.Find([.. days], WeekDays);
        bool IsKept(DateOnly sentOn) => !gaps.Exists(gap => gap.From <= sentOn && sentOn <= gap.To);
        return record with
        {
            Invited = [.. record.Invited.Where(one => IsKept(one.SentOn))],
            Bookings = [.. record.Bookings.Where(one => IsKept(one.SentOn))],
            Donations = [.. record.Donations.Where(one => IsKept(one.SentOn))],
        };
    }
}
