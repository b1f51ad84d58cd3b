using MatchingService.Core.Capacity;

namespace MatchingService.Core.Filling;

/// <summary>
/// The one definition of how full a recipient's dates are: their bookings, and what their unanswered invitations can
/// still bring. Without a feed that is the sum of the invitations' predicted parts.
/// </summary>
internal sealed class SiteFill
{
    /// <summary>The days of past dates that show how well the recipient draws.</summary>
    public const int RecentDays = 7;

    /// <summary>The region's ratio counts for as much as this many of the recipient's own answers.</summary>
    private const double PriorAnswers = 4;

    private const double GreatestCaution = 3;

    /// <summary>Caution falls away over this many last runs, so that a date ends full.</summary>
    private const double LastRuns = 2;

    /// <summary>Caution allows for donors who are keener than estimated by this many standard errors.</summary>
    private const double CautionErrors = 0.7;

    private readonly RegionResponse response;
    private readonly SlotTerms terms;
    private readonly Dictionary<DateOnly, DateRecord> dates;
    private readonly ILookup<DateOnly, Invited> invited;
    private readonly double factor = 1;
    private readonly double caution = 1;
    private readonly double usualUnprompted;

    /// <param name="invitations">To its dates of the last <see cref="RecentDays"/> and later, at least.</param>
    public SiteFill(RegionResponse response, IEnumerable<DateRecord> records, IEnumerable<Invited> invitations)
    {
        (this.response, terms) = (response, response.Terms);
        dates = records.ToDictionary(record => record.Date);
        invited = invitations.ToLookup(one => one.VisitDate);
        if (response.Feed == Feed.Bookings)
        {
            var recent = dates.Values.Where(record => record.Date >= terms.Today.AddDays(-RecentDays)).ToList();
            var answers = recent.Where(record => invited.Contains(record.Date)).Sum(record => record.Answers);
            var due = recent
                .SelectMany(record => invited[record.Date])
                .Sum(one => one.Weight * response.RatioOf(one.Model) * response.Heard(one));
            factor = (answers + PriorAnswers) / (due + PriorAnswers);
            caution = Math.Exp(CautionErrors * Math.Sqrt(response.Variance + (1 / (answers + PriorAnswers))));
            var past = recent.Where(record => record.Date < terms.Today);
            usualUnprompted = past.Average(record => (double?)record.Unprompted) ?? 0;
        }
        else if (response.Feed == Feed.None)
        {
            // Keen donors would soon be heard of. So each silent day says that they are slow, or that nobody reports.
            caution = Math.Max(1, GreatestCaution - (terms.Today.DayNumber - terms.FirstSentOn.DayNumber));
        }
    }

    public DateFill On(DateOnly date)
    {
        var record = dates.GetValueOrDefault(date) ?? new DateRecord("", date, 0, 0, 0, 0, 0, 0, 0);
        var daysAway = date.DayNumber - terms.Today.DayNumber;
        var (bookings, slots) = AwaitedOn(record);
        var laterRuns = Math.Clamp(daysAway - terms.LeastNotice, 0, LastRuns);
        var toCome = response.UnpromptedWithin(daysAway);
        return new DateFill
        {
            Predicted = record.Predicted,
            Bookings = record.Booked + record.Kept,
            Expected = record.Kept + ((record.Booked + bookings) * terms.ShowRate) + slots,

            // Nobody else can have the slot of a donor who stayed away, once the date is over.
            Held =
                record.Kept + (record.Booked * Math.Max(1, terms.SlotsPerAction)) + (daysAway < 0 ? record.NoShows : 0),
            Awaited = (bookings * terms.SlotsPerAction) + slots,
            Lapsing = record.Booked * response.CancelRate * TimeLeftToCancel(daysAway),

            // The date's own count so far is weighed against one whole date of the recipient's last week.
            Unprompted = toCome * (record.Unprompted + usualUnprompted) / (2 - toCome),
            Yield = YieldAt(Math.Clamp(daysAway, terms.LeastNotice, terms.LongestNotice)),
            Caution = 1 + ((Math.Min(caution, GreatestCaution) - 1) * laterRuns / LastRuns),
        };
    }

    /// <summary>As a share of all their time, for bookings that came evenly since the date was first offered.</summary>
    private double TimeLeftToCancel(int daysAway) =>
        daysAway < 0 ? 0 : (daysAway + 1) / (daysAway + 1 + (Math.Max(0, terms.LongestNotice - daysAway) / 2.0));

    private double YieldAt(int noticeDays) =>
        response.Feed switch
        {
            Feed.Bookings => response.RatioOf(terms.Model, factor)
                * response.InTime(noticeDays)
                * (1 - response.CancelRate),
            Feed.Visits => response.RatioOf(terms.Model) / terms.SlotsPerAction,
            _ => 1,
        };

    /// <summary>What the date's invitations can still bring: bookings where those are heard, and otherwise visits.</summary>
    private (double Bookings, double Visits) AwaitedOn(DateRecord record)
    {
        var isBooked = record.Booked + record.Kept + record.NoShows > 0;
        var isLongPast = record.Date < terms.Today.AddDays(-RecentDays);
        if (response.HasHeardOut(record.Date) || (isLongPast && isBooked && response.Feed != Feed.Visits))
        {
            return (0, 0);
        }

        // Invitations that are not on record by their day keep their prediction.
        var known = invited[record.Date];
        var rest = record.Predicted - known.Sum(one => one.Predicted);
        if (response.Feed != Feed.Bookings || !known.Any())
        {
            var visits = rest + known.Sum(one => one.Weight * response.RatioOf(one.Model));
            return (0, Math.Max(0, visits - record.Credited));
        }

        var bookings = known.Sum(one =>
            one.Weight * response.RatioOf(one.Model, factor) * (response.InTime(one.NoticeDays()) - response.Heard(one))
        );
        return (bookings * (1 - response.CancelRate), rest > SlotCalendar.LeastRoom ? rest : 0);
    }
}
