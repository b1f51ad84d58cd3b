using System.Runtime.CompilerServices;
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

    /// <summary>Each cell's capacity that no other shares.</summary>
    private readonly double[] own;

    /// <summary>The same, with what <see cref="Fill"/> adds.</summary>
    private double[] ownIfFilled;

    public CapacityTerm(Horizon horizon)
    {
        this.horizon = horizon;
        var (problem, caps) = (horizon.Problem, horizon.Caps);
        ownIfFilled = own = new double[horizon.Cells];
        if (caps.AnySlots && problem.Calendar is { } calendar)
        {
            for (var at = 0; at < calendar.Room.Length; at++)
            {
                AddDate(calendar, date: at / calendar.Recipients, recipient: at % calendar.Recipients);
            }
        }

        for (var day = 0; day < problem.Days && caps.AnyLimit; day++)
        {
            var cell = horizon.CellOfDay(day);
            own[cell] += horizon.IsLimited[cell] ? caps.MostNotifications(day) * caps.NotificationWeight : 0;
        }

        Allowances = new double[horizon.Cells];
        Hessian = new PairMatrix(horizon.Cells);
        Sizes = [.. own];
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

    public PairMatrix Hessian { get; }

    /// <summary>
    /// Plans the first date of each of these recipients one notification over its slots, as the run allows, so that
    /// rounding to whole donors does not leave it short.
    /// </summary>
    public void Fill(IEnumerable<int> recipients)
    {
        ownIfFilled = [.. own];
        foreach (var recipient in recipients)
        {
            var isUsable =
                horizon.Caps.SlotsBind(0, recipient) && horizon.Problem.Calendar!.UsableChance(0, 0, recipient) > 0;
            ownIfFilled[recipient] += isUsable ? horizon.Caps.NotificationWeight : 0;
        }
    }

    /// <summary>The smoothed value. A date's temperature is its recipient's scale over β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> multipliers, SoftmaxParameters softmax)
    {
        ownIfFilled.CopyTo(Allowances, 0);
        Hessian.Clear();
        var parts = new double[horizon.Periods.Length];
        var value = Vectors.Dot(ownIfFilled, multipliers);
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
            AddCovariance(cells, parts, capacity, temperature);
        }

        return value;
    }

    public double ExactValue(ReadOnlySpan<double> multipliers)
    {
        var value = Vectors.Dot(ownIfFilled, multipliers);
        foreach (var date in dates)
        {
            value += date.Capacity * Greatest(multipliers, date.Cells);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCovariance(int[] cells, double[] parts, double capacity, double temperature)
    {
        for (var one = 0; one < cells.Length && capacity > 0; one++)
        {
            Hessian.Diagonal[cells[one]] += parts[one] * (1 - (parts[one] / capacity)) / temperature;
            for (var other = 0; other < one; other++)
            {
                Hessian.Add(cells[one], cells[other], -parts[one] * parts[other] / (capacity * temperature));
            }
        }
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDate(SlotCalendar calendar, int date, int recipient)
    {
        Span<int> cellOfDay = stackalloc int[calendar.VisitDays];
        var days = 0;
        for (var day = Math.Max(0, date - calendar.VisitDays + 1); day <= date && day < calendar.Days; day++)
        {
            cellOfDay[days] = horizon.CellOf(day, recipient);
            days += calendar.UsableChance(day, date, recipient) > 0 && horizon.IsLimited[cellOfDay[days]] ? 1 : 0;
        }

        var capacity = horizon.Caps.Capacity(calendar, date, recipient);
        if (days > 0 && cellOfDay[0] == cellOfDay[days - 1])
        {
            own[cellOfDay[0]] += capacity;
        }
        else if (days > 0)
        {
            var daysByCell = cellOfDay[..days].ToArray().CountBy(cell => cell).ToArray();
            dates.Add(
                new SharedDate(
                    recipient,
                    capacity,
                    Array.ConvertAll(daysByCell, cell => cell.Key),
                    Array.ConvertAll(daysByCell, cell => (double)cell.Value / days)
                )
            );
        }
    }

    /// <summary>Capacity that several cells share. At equal prices each gets its prior share.</summary>
    private sealed record SharedDate(int Recipient, double Capacity, int[] Cells, double[] Priors);
}
