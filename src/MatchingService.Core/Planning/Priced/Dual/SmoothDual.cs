namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// g + q: the donors' and the caps' terms of the dual, as one function of the multipliers. Without caps it is g alone,
/// and the multipliers are x.
/// </summary>
internal sealed class SmoothDual(Horizon horizon)
{
    private readonly DonorTerm donors = new(horizon);
    private readonly CapacityTerm? capacity = horizon.Caps.Any ? new CapacityTerm(horizon) : null;

    public Horizon Horizon => horizon;

    public long EdgeDays => donors.EdgeDays;

    /// <summary>About how long an idle core takes for all that has been evaluated and multiplied. It is counted.</summary>
    public TimeSpan Work => TimeSpan.FromMicroseconds(donors.Work / 1_000);

    /// <summary>The places of the caps' multipliers, which follow x and are never below 0.</summary>
    public int[] CapRows { get; } =
    [
        .. Enumerable
            .Range(0, horizon.Cells)
            .Where(cell => horizon.IsLimited[cell])
            .Select(cell => horizon.Recipients + cell),
    ];

    /// <summary>The size of each cap, in the order of the multipliers that follow x.</summary>
    public double[] CapSizes => capacity?.Sizes ?? [];

    /// <summary>Y, the expected weights of the days ahead, at the last evaluation.</summary>
    public double[] Weights { get; private set; } = [];

    /// <summary>The Hessian's diagonal, at the last evaluation.</summary>
    public double[] HessianDiagonal { get; private set; } = [];

    /// <summary>Σ a_u × weight, at the last evaluation.</summary>
    public double TotalValue => Weights.Sum() + donors.ExtraValue;

    /// <summary>The recipients that must end full. Setting them changes q, so do it only between searches.</summary>
    public IReadOnlySet<int> Filled
    {
        get;
        set
        {
            field = value;
            capacity?.Fill(value);
        }
    } = new HashSet<int>();

    /// <summary>Y, with each filled recipient's priced cells counted at their allowances.</summary>
    public double[] WeightsAsFilled(double[] multipliers)
    {
        double[] weights = [.. Weights];
        foreach (var recipient in Filled)
        {
            weights[recipient] += horizon.SlotRowsOf(recipient).Where(row => multipliers[row] > 0).Sum(Spare);
        }

        return weights;
    }

    /// <summary>A cap's multiplier, less the premium that is paid into it only to keep a recipient full.</summary>
    public double NetPrice(double[] multipliers, int row)
    {
        var recipient = row % horizon.Recipients;
        var isFilled = row < horizon.Recipients + horizon.CellOfDay(0) && Filled.Contains(recipient);
        return Math.Max(0, multipliers[row] - (isFilled ? Math.Max(0, multipliers[recipient]) : 0));
    }

    /// <summary>The gradient in a cap's multiplier: its allowance less its load, at the last evaluation.</summary>
    public double Spare(int row) =>
        capacity!.Allowances[row - horizon.Recipients] - donors.Loads[row - horizon.Recipients];

    /// <summary>The donors' part of the diagonal for a cap's multiplier, at the last evaluation.</summary>
    public double DonorCurvature(int row) => donors.HessianDiagonal[row - horizon.Recipients];

    /// <param name="softmax">The policy at these multipliers.</param>
    public double Evaluate(double[] multipliers, SoftmaxParameters softmax)
    {
        var value = donors.Evaluate(softmax);
        Weights = horizon.ByRecipient(donors.Loads);
        HessianDiagonal = horizon.ByRecipient(donors.HessianDiagonal);
        if (capacity is null)
        {
            return value;
        }

        value += capacity.Evaluate(multipliers.AsSpan(horizon.Recipients), softmax);
        HessianDiagonal =
        [
            .. HessianDiagonal,
            .. donors.HessianDiagonal.Zip(capacity.Hessian.Diagonal, (left, right) => left + right),
        ];
        return value;
    }

    /// <summary>g + q with no smoothing. No policy within the caps makes more of Σ (a_u + x_v) × weight.</summary>
    public double ExactValue(double[] multipliers) =>
        ExactValue(multipliers, horizon.SoftmaxFor(multipliers, SoftmaxParameters.ExactSharpness));

    /// <summary>The same with no objective, which bounds Σ x_v Y_v.</summary>
    public double ExactValueOfDirection(double[] direction) =>
        ExactValue(
            direction,
            horizon.SoftmaxFor(direction, SoftmaxParameters.ExactSharpness, neutral: 0) with
            {
                CountsValues = false,
            }
        );

    /// <summary>The Hessian at the last evaluation, times a change of the multipliers.</summary>
    public double[] HessianTimes(double[] change)
    {
        if (capacity is null)
        {
            return donors.HessianTimes(change);
        }

        var loadChange = donors.HessianTimes(horizon.PricesAt(change, neutral: 0));
        var spareChange = new double[horizon.Cells];
        capacity.Hessian.Multiply(change[horizon.Recipients..], spareChange);
        Vectors.AddScaled(spareChange, -1, loadChange);
        return [.. horizon.ByRecipient(loadChange), .. spareChange];
    }

    private double ExactValue(double[] multipliers, SoftmaxParameters exact) =>
        donors.Value(exact) + (capacity?.ExactValue(multipliers.AsSpan(horizon.Recipients)) ?? 0);
}
