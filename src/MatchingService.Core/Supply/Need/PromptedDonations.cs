namespace MatchingService.Core.Supply.Need;

/// <summary>The donations that earlier invitations have brought one stock, and will still bring it, by date.</summary>
internal sealed class PromptedDonations
{
    /// <summary>A small group's days are mostly empty, so a day's share is judged with those around it.</summary>
    private const int AroundDays = 10;

    private readonly DateOnly today;
    private readonly Dictionary<DateOnly, (double All, double Unanswered)> byDate = [];

    public PromptedDonations(IEnumerable<SentInvitations> sent, StockNeed stock, NeedTerms terms, DateOnly today)
    {
        this.today = today;
        foreach (var (sentOn, visitDate, group, donations) in sent)
        {
            if (donations * stock.ShareOf(group) is not (> 0 and var own))
            {
                continue;
            }

            foreach (var (delay, visit, share) in Visits(terms, visitDate.DayNumber - sentOn.DayNumber))
            {
                var (all, unanswered) = byDate.GetValueOrDefault(sentOn.AddDays(visit));
                var isOpen = !terms.HearsBookings || sentOn.AddDays(delay) >= today;
                byDate[sentOn.AddDays(visit)] = (all + (own * share), unanswered + (isOpen ? own * share : 0));
            }
        }
    }

    /// <summary>The days from an invitation to its answers and their visits. One who answers late comes the day after.</summary>
    public static IEnumerable<(int Delay, int Visit, double Share)> Visits(NeedTerms terms, int noticeDays) =>
        terms.AnsweredBy.Select(
            (share, delay) =>
                (
                    delay,
                    delay <= noticeDays ? noticeDays : delay + 1,
                    share - (delay > 0 ? terms.AnsweredBy[delay - 1] : 0)
                )
        );

    public double On(DateOnly date) => byDate.GetValueOrDefault(date).All;

    /// <summary>The part that cannot show as bookings yet.</summary>
    public double UnansweredOn(DateOnly date) => byDate.GetValueOrDefault(date).Unanswered;

    /// <summary>Past collections without what invitations brought, which would stop if they did.</summary>
    /// <param name="collected">Up to yesterday, with NaN for a missing day.</param>
    public double[] TakeOutOf(double[] collected)
    {
        var (given, prompted) = (new double[collected.Length + 1], new double[collected.Length + 1]);
        foreach (var (day, units) in collected.Index())
        {
            var isKnown = !double.IsNaN(units);
            given[day + 1] = given[day] + (isKnown ? units : 0);
            prompted[day + 1] = prompted[day] + (isKnown ? On(today.AddDays(day - collected.Length)) : 0);
        }

        return
        [
            .. collected.Select(
                (units, day) =>
                {
                    var (from, to) = (Math.Max(0, day - AroundDays), Math.Min(collected.Length, day + AroundDays + 1));
                    var share = (prompted[to] - prompted[from]) / (given[to] - given[from]);
                    return units > 0 ? units * Math.Max(0, 1 - share) : units;
                }
            ),
        ];
    }
}
