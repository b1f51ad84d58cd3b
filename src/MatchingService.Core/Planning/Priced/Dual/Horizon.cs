using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// A problem with its days divided into price periods. A vector by cell has an entry for each recipient in each period,
/// and under a daily limit one more for each day, or for today and later. The multipliers are x_v, followed under caps by one for each cell.
/// </summary>
internal sealed class Horizon
{
    /// <summary>
    /// A larger problem, like a sampled one, gives all of its later days one price for each recipient.
    /// </summary>
    private const long MostEdgeDaysForDailyPrices = 1_000_000;

    /// <summary>So does one with slots and more recipients than this.</summary>
    private const int MostRecipientsForDailyPrices = 100;

    private readonly int[] periodOfDay;
    private readonly int[]?[] slotRows;

    public Horizon(MatchingProblem problem)
    {
        Problem = problem;
        var whole = PricePeriod.Of(problem, 0, 0, problem.Days);
        OpenShare = whole.OpenShare;
        slotRows = new int[Recipients][];
        Caps = new BindingCaps(problem);
        var isFlexible = problem.Timing == Timing.Flexible;
        IsLarge =
            problem.Multiplicity is not null
            || ((Caps.Any || isFlexible) && problem.CountEdgeDays() > MostEdgeDaysForDailyPrices)
            || (Caps.AnySlots && Recipients > MostRecipientsForDailyPrices);
        var pricedDays = IsLarge ? Math.Min(problem.Days, 2) : problem.Days;
        var count = Caps.AnySlots ? pricedDays : 1;
        Periods =
            count == 1
                ? [whole]
                :
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(index =>
                            PricePeriod.Of(problem, index, index, index == count - 1 ? problem.Days : index + 1)
                        ),
                ];
        periodOfDay = [.. Enumerable.Range(0, problem.Days).Select(day => Math.Min(day, count - 1))];
        Cells = (count * Recipients) + (Caps.AnyLimit ? pricedDays : 0);
        IsLimited = new bool[Cells];
        for (var day = 0; day < problem.Days && Caps.Any; day++)
        {
            for (var recipient = 0; recipient < Recipients; recipient++)
            {
                IsLimited[CellOf(day, recipient)] |= Caps.SlotsBind(day, recipient);
            }

            if (Caps.LimitBinds(day))
            {
                IsLimited[CellOfDay(day)] = true;
            }
        }

        FlexibleTurns = IsLarge && isFlexible && !problem.Graph.WeightsVaryByDay ? new FlexibleTurns(this) : null;
    }

    public MatchingProblem Problem { get; }

    public int Recipients => OpenShare.Length;

    /// <summary>Each recipient's mean p over the days: exactly 1 for always open, and 0 for never.</summary>
    public double[] OpenShare { get; }

    public BindingCaps Caps { get; }

    /// <summary>Whether it is sampled, or too large to plan day by day. Its later days then share their prices.</summary>
    public bool IsLarge { get; }

    /// <summary>Null unless a large problem has flexible timing.</summary>
    public FlexibleTurns? FlexibleTurns { get; }

    /// <summary>
    /// What waiting loses in score on day 0, so that a donor who gains nothing by it is notified today. A large problem
    /// ends at a blunter softmax, where each unit of score costs more weight.
    /// </summary>
    public double WaitPenalty =>
        Problem.Timing == Timing.Fixed ? 0
        : IsLarge ? 10
        : 20;

    public PricePeriod[] Periods { get; }

    public int Cells { get; }

    /// <summary>Whether each cell has a constraint: slots for a recipient's, and the limit for a day's.</summary>
    public bool[] IsLimited { get; }

    public int Multipliers => Recipients + (Caps.Any ? Cells : 0);

    /// <summary>What <c>rand</c> matches to each recipient over these days.</summary>
    public double[] RandWeights => field ??= CappedRand.Weights(Problem);

    public RecipientLimits Limits => field ??= RecipientLimits.Of(this);

    /// <summary>The day that stands for all after today, in a large problem.</summary>
    public int LaterDay => Math.Min(1, Problem.Days - 1);

    public int PeriodOf(int day) => periodOfDay[day];

    public int CellOf(int day, int recipient) => (periodOfDay[day] * Recipients) + recipient;

    public int CellOfDay(int day) => (Periods.Length * Recipients) + (IsLarge ? Math.Min(day, 1) : day);

    /// <summary>The places of a recipient's multipliers Λ.</summary>
    public int[] SlotRowsOf(int recipient) =>
        slotRows[recipient] ??= [
            .. Periods
                .Select(period => period.FirstCell + recipient)
                .Where(cell => IsLimited[cell])
                .Select(cell => Recipients + cell),
        ];

    /// <summary>
    /// Whether slots limit any of these recipients in the day's period, so that "nobody" is an option.
    /// </summary>
    public bool MeetsSlots(int day, ReadOnlySpan<int> recipients)
    {
        foreach (var recipient in Caps.AnySlots ? recipients : [])
        {
            if (IsLimited[CellOf(day, recipient)])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether no notification is an option on a day, for a donor with these recipients.</summary>
    public bool MayWait(int day, ReadOnlySpan<int> recipients) =>
        Problem.Timing == Timing.Flexible
        || (Caps.AnyLimit && IsLimited[CellOfDay(day)])
        || MeetsSlots(day, recipients);

    /// <summary>μ_t.</summary>
    public double LimitPrice(SoftmaxParameters softmax, int day) =>
        Caps.AnyLimit ? 0 - (softmax.Prices[CellOfDay(day)] * Caps.NotificationWeight) : 0;

    /// <summary>What the multipliers add to each cell's price: x_v − Λ for a recipient's, and −ν for a day's.</summary>
    /// <param name="neutral">Added for a recipient's cell: 1 for prices, and 0 for a change of them.</param>
    public double[] PricesAt(double[] multipliers, double neutral = 1)
    {
        var prices = new double[Cells];
        foreach (var period in Periods)
        {
            for (var recipient = 0; recipient < Recipients; recipient++)
            {
                prices[period.FirstCell + recipient] = neutral + multipliers[recipient];
            }
        }

        for (var cell = 0; cell < multipliers.Length - Recipients; cell++)
        {
            prices[cell] -= multipliers[Recipients + cell];
        }

        return prices;
    }

    /// <summary>Each recipient's total over its cells.</summary>
    public double[] ByRecipient(double[] byCell)
    {
        var totals = byCell[..Recipients];
        foreach (var period in Periods.AsSpan(1))
        {
            for (var recipient = 0; recipient < totals.Length; recipient++)
            {
                totals[recipient] += byCell[period.FirstCell + recipient];
            }
        }

        return totals;
    }

    /// <summary>
    /// A softmax whose temperatures grow with the prices. Without that, the dual would be far more sharply curved in a
    /// high price than in the others.
    /// </summary>
    public SoftmaxParameters SoftmaxFor(double[] multipliers, double sharpness, double neutral = 1)
    {
        var prices = PricesAt(multipliers, neutral);
        var scales = Vectors.Of(Recipients, recipient =>
        {
            // A price that slots bring below 0 is offset by the value of the donors who pay it.
            var greatest = Periods.Max(period => prices[period.FirstCell + recipient] * period.OpenShare[recipient]);
            var size = Math.Max(greatest, -(neutral + multipliers[recipient]) * OpenShare[recipient]);
            return OpenShare[recipient] > 0 ? Math.Max(1, size) : 0;
        });
        return new SoftmaxParameters(prices, scales, sharpness);
    }

    /// <summary>One τ for all of a planned donor's days.</summary>
    public double Temperature(SoftmaxParameters softmax, int donor)
    {
        var graph = Problem.Graph;
        var temperature = 0.0;
        for (var day = 0; day < (graph.WeightsVaryByDay ? Problem.Days : 1); day++)
        {
            temperature = Math.Max(
                temperature,
                softmax.Temperature(graph.Recipients(donor), graph.Weights(donor, day))
            );
        }

        return temperature;
    }
}
