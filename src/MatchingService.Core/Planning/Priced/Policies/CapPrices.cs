using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Policies;

/// <summary>What a plan's multipliers say that its recipients, slots and notifications are worth.</summary>
/// <param name="filled">
/// The recipients that are filled for fairness. Their x_v and Λ rise together, and only the difference means anything.
/// </param>
internal sealed class CapPrices(Horizon horizon, double[] multipliers, IReadOnlySet<int> filled)
{
    /// <summary>θ_v = 1 + x_v: a recipient's price before its slots are paid for.</summary>
    public double[] Fairness { get; } = Vectors.Of(horizon.Recipients, recipient => 1 + multipliers[recipient]);

    /// <summary>θ_v as reported. For a filled recipient it is the least that fills its dates.</summary>
    public double[] OfRecipients() => Vectors.Of(horizon.Recipients, recipient =>
        {
            var cheapest = horizon.SlotRowsOf(recipient).Select(row => multipliers[row]).DefaultIfEmpty().Min();
            return Fairness[recipient] - Math.Min(FillingPremium(recipient), cheapest);
        });

    /// <summary>λ_vd for each slot, laid out like the calendar; null where no date has slots.</summary>
    public double[]? OfSlots() => horizon.Problem.Calendar is { } calendar ? Vectors.Of(calendar.Room.Length, at =>
            {
                var (date, recipient) = Math.DivRem(at, calendar.Recipients);
                var hasSlots = calendar.Chance[at] > 0 && double.IsFinite(calendar.Room[at]);
                return hasSlots
                    ? Math.Max(0, OfDate(date, recipient, fromDay: 0) - FillingPremium(recipient)) / calendar.ShowRate
                    : 0;
            }) : null;

    /// <summary>
    /// The score by which the policy ranks an edge, before its τ, from <see cref="OfRecipients"/> and
    /// <see cref="OfSlots"/>.
    /// </summary>
    public static double ScoreOf(double price, double slotPrice, double showRate, double value, double weight) =>
        new EdgeScores([price - (showRate * slotPrice)], value, temperature: 1).Of(recipient: 0, weight);

    /// <summary>μ_t for each day; null for no limit.</summary>
    public double[]? OfLimit() =>
        horizon.Problem.DailyLimit is null
            ? null
            : Vectors.Of(horizon.Problem.Days, day =>
                horizon.Caps.AnyLimit
                    ? multipliers[horizon.Recipients + horizon.CellOfDay(day)] * horizon.Caps.NotificationWeight
                    : 0
            );

    /// <summary>The most that a day from <paramref name="fromDay"/> on would pay for weight on a date.</summary>
    public double OfDate(int date, int recipient, int fromDay) =>
        horizon.Caps.AnySlots && horizon.Problem.Calendar is { } calendar && date < calendar.Dates
            ? calendar
                .DaysInvitingTo(date)
                .Where(day => day >= fromDay)
                .Select(day => multipliers[horizon.Recipients + horizon.CellOf(day, recipient)])
                .DefaultIfEmpty()
                .Max()
            : 0;

    private double FillingPremium(int recipient) =>
        filled.Contains(recipient) ? Math.Max(0, multipliers[recipient]) : 0;
}
