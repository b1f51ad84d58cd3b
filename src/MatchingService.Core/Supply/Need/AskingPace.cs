using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply.Need;

/// <summary>
/// Finds the least steady pace of asking that holds a stock at its aim over the coming weeks. Each further donor of a
/// day is less useful than the last, so a steady pace takes the fewest messages, and it starts early before a dip.
/// </summary>
internal sealed class AskingPace
{
    /// <summary>The visit dates after which the stock is to be at <see cref="FirstShare"/> of its aim.</summary>
    private const int ClosingDays = 7;

    private const double FirstShare = 2.0 / 3;

    /// <summary>The visit dates after which it is at the whole. Chasing each day's luck would take more messages.</summary>
    private const int HorizonDays = 26;

    private const double LeastTurnout = 0.1;
    private const int Halvings = 24;

    private readonly DateOnly today;
    private readonly int notice;
    private readonly Dictionary<DateOnly, double> onHolidays = [];

    /// <summary>By day, the donations that a pace of 1 brings.</summary>
    private readonly double[] brought;

    /// <param name="unprompted">Shows how far each holiday keeps donors at home.</param>
    public AskingPace(NeedTerms terms, ProductSupply supply, FlowForecast unprompted)
    {
        today = supply.Today;
        var life = StockProjection.ShelfLifeDays(supply.Product);
        notice = Math.Min(terms.NoticeDays, FlowHistory.AheadDays - HorizonDays - 1);
        FirstDay = notice + Math.Min(ClosingDays, (life + 1) / 2);
        brought = new double[notice + Math.Min(HorizonDays, life) + 1];

        var dates = Enumerable.Range(0, FlowHistory.AheadDays).Select(today.AddDays).ToLookup(supply.Issued.IsHoliday);
        foreach (var holiday in dates[true])
        {
            var usual = dates[false]
                .Where(date => date.DayOfWeek == holiday.DayOfWeek)
                .Average(date => (double?)unprompted.On(date).Expected);
            onHolidays[holiday] =
                usual > 0 ? Math.Clamp(unprompted.On(holiday).Expected / usual.Value, LeastTurnout, 1) : 1;
        }

        for (var sent = 0; sent < brought.Length; sent++)
        {
            foreach (var (_, visit, share) in PromptedDonations.Visits(terms, notice))
            {
                if (sent + visit < brought.Length)
                {
                    brought[sent + visit] += share * EffortOn(sent) * TurnoutOn(today.AddDays(sent + notice));
                }
            }
        }
    }

    /// <summary>The first day, from today, by which today's invitations are to have told.</summary>
    public int FirstDay { get; }

    /// <summary>The share of the usual visits that a date keeps.</summary>
    public double TurnoutOn(DateOnly date) => onHolidays.GetValueOrDefault(date, 1);

    /// <param name="unasked">What happens if nobody more is invited.</param>
    public double WantedToday(StockProjection unasked, double aimUnits)
    {
        double rising = brought.Length - 1 - FirstDay;
        bool Holds(double pace) =>
            unasked
                .Expected(today, brought.Length, Array.ConvertAll(brought, units => pace * units))
                .Skip(FirstDay)
                .Index()
                .All(day => day.Item >= aimUnits * double.Lerp(FirstShare, 1, day.Index / rising));
        if (Holds(0))
        {
            return 0;
        }

        var (low, high) = (0.0, aimUnits + unasked.Issued.Total(today, FirstDay).Expected);
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = Holds(middle) ? (low, middle) : (middle, high);
        }

        return high * EffortOn(0);
    }

    // An invitation to a holiday brings less and tires as much, so the other days take over nearly all of its work.
    private double EffortOn(int day) => Math.Pow(TurnoutOn(today.AddDays(day + notice)), 3);
}
