using MatchingService.Core.Capacity;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// q, the caps' part of the dual: Σ c_vd λ_vd + Σ L μ_t. Each cell has a multiplier Λ, and a date's price λ_vd is the
/// greatest Λ among the days that can invite to it. That maximum is smoothed like a donor's choice, so a date divides
/// its slots among those days by a softmax. The gradient is each cell's allowance.
/// </summary>
internal sealed class CapacityTerm
{
    private readonly Horizon horizon;
    private readonly List<SharedDate> dates = [];

    /// <param name="filled">
    /// Recipients that must end full. Their first date is planned one notification over its slots, as the run allows,
    /// so that rounding to whole donors does not leave it short.
    /// </param>
    public CapacityTerm(Horizon horizon, IReadOnlySet<int> filled)
    {
        this.horizon = horizon;
        var problem = horizon.Problem;
        if (horizon.Caps.AnySlots && problem.Calendar is { } calendar)
        {
            for (var at = 0; at < calendar.Room.Length; at++)
            {
                var (date, recipient) = Math.DivRem(at, calendar.Recipients);
                AddDate(
                    calendar,
                    date,
                    recipient,
                    extra: date == 0 && filled.Contains(recipient) ? horizon.Caps.NotificationWeight : 0
                );
            }
        }

        // A day's limit is like a date that only this day can use.
        foreach (var day in Enumerable.Range(0, problem.Days).Where(horizon.Caps.LimitBinds))
        {
            var capacity = problem.DailyLimit!.Value * horizon.Caps.NotificationWeight;
            dates.Add(new SharedDate(Recipient: 0, capacity, [horizon.CellOfDay(day)], [1]));
        }

        Allowances = new double[horizon.Cells];
        Hessian = new Hessian(horizon.Cells);
        Sizes = new double[horizon.Cells];
        foreach (var date in dates)
        {
            for (var place = 0; place < date.Cells.Length; place++)
            {
                Sizes[date.Cells[place]] += date.Capacity * date.Priors[place];
            }
        }

        Sizes = Array.ConvertAll(Sizes, size => Math.Max(size, horizon.Caps.NotificationWeight));
    }

    /// <summary>Each cell's usual allowance, and at least one notification. Its residual is relative to this.</summary>
    public double[] Sizes { get; }

    /// <summary>∇q: the weight that each cell may take, at the last evaluation.</summary>
    public double[] Allowances { get; }

    public Hessian Hessian { get; }

    /// <summary>The smoothed value. A date's temperature is its recipient's scale over β.</summary>
    public double Evaluate(ReadOnlySpan<double> multipliers, SoftmaxParameters softmax)
    {
        Array.Clear(Allowances);
        Hessian.Clear();
        var parts = new double[horizon.Periods.Length];
        var ones = new double[parts.Length];
        var value = 0.0;
        foreach (var (recipient, capacity, cells, priors) in dates)
        {
            var greatest = Greatest(multipliers, cells);
            var temperature = Math.Max(1, softmax.Scales[recipient]) / softmax.Sharpness;
            var total = 0.0;
            for (var place = 0; place < cells.Length; place++)
            {
                parts[place] = priors[place] * Math.Exp((multipliers[cells[place]] - greatest) / temperature);
                total += parts[place];
            }

            for (var place = 0; place < cells.Length; place++)
            {
                parts[place] *= capacity / total;
                Allowances[cells[place]] += parts[place];
            }

            value += capacity * (greatest + (temperature * Math.Log(total)));
            if (cells.Length > 1)
            {
                Array.Fill(ones, 1);
                Hessian.AddCovariance(cells, ones, parts, 1 / temperature);
            }
        }

        return value;
    }

    public double ExactValue(ReadOnlySpan<double> multipliers)
    {
        var value = 0.0;
        foreach (var date in dates)
        {
            value += date.Capacity * Greatest(multipliers, date.Cells);
        }

        return value;
    }

    private static double Greatest(ReadOnlySpan<double> multipliers, int[] cells)
    {
        var greatest = 0.0;
        foreach (var cell in cells)
        {
            greatest = Math.Max(greatest, multipliers[cell]);
        }

        return greatest;
    }

    private void AddDate(SlotCalendar calendar, int date, int recipient, double extra)
    {
        var daysByCell = calendar
            .DaysInvitingTo(date)
            .Where(day =>
                calendar.UsableChance(day, date, recipient) > 0 && horizon.IsLimited[horizon.CellOf(day, recipient)]
            )
            .CountBy(day => horizon.CellOf(day, recipient))
            .ToArray();
        var days = daysByCell.Sum(cell => cell.Value);
        if (days > 0)
        {
            var capacity = horizon.Caps.Capacity(calendar, date, recipient) + extra;
            dates.Add(
                new SharedDate(
                    recipient,
                    capacity,
                    [.. daysByCell.Select(cell => cell.Key)],
                    [.. daysByCell.Select(cell => (double)cell.Value / days)]
                )
            );
        }
    }

    /// <summary>Capacity that several cells share. At equal prices each gets its prior share.</summary>
    private sealed record SharedDate(int Recipient, double Capacity, int[] Cells, double[] Priors);
}
