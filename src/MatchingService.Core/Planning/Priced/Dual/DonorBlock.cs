using System.Runtime.CompilerServices;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>A block of any donors, each solved by <see cref="DonorValueFunction"/>.</summary>
internal sealed class DonorBlock : IDonorBlock
{
    private readonly Horizon horizon;
    private readonly int[] donors;
    private readonly DonorValueFunction valueFunction;
    private readonly Hessian hessian;
    private readonly DonorHessian donorHessian;

    /// <summary>Null without caps, where the choice of day is a few terms of <see cref="hessian"/>.</summary>
    private readonly TimingHessian? timingHessian;

    /// <summary>The chance that the donor in hand is free on each day.</summary>
    private readonly double[] free;
    private readonly OptionTotals[] totals;

    public DonorBlock(Horizon horizon, int[] donors, int maxDegree)
    {
        this.horizon = horizon;
        this.donors = donors;
        valueFunction = new DonorValueFunction(horizon, maxDegree);
        free = new double[horizon.Problem.Days + horizon.Problem.LongestGap];
        totals = new OptionTotals[maxDegree + 1];
        Loads = new double[horizon.Cells];
        hessian = new Hessian(horizon.Cells);
        donorHessian = new DonorHessian(horizon.Problem, maxDegree, hessian);
        timingHessian = horizon.Caps.Any ? new TimingHessian(horizon) : null;
    }

    public double Value { get; private set; }

    public double ExtraValue { get; private set; }

    public double[] Loads { get; }

    public IEnumerable<double[]> Diagonals =>
        timingHessian is null ? [hessian.Diagonal] : [hessian.Diagonal, timingHessian.Diagonal];

    public int HessianEntries => hessian.Entries + (timingHessian?.Entries ?? 0);

    public void MultiplyByHessian(double[] vector, double[] product)
    {
        hessian.Multiply(vector, product);
        timingHessian?.AddProduct(vector, product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(SoftmaxParameters softmax, bool valueOnly)
    {
        var problem = horizon.Problem;
        Value = 0;
        if (!valueOnly)
        {
            ExtraValue = 0;
            Array.Clear(Loads);
            hessian.Clear();
            timingHessian?.Clear();
        }

        foreach (var donor in donors)
        {
            var temperature = horizon.Temperature(softmax, donor);
            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            var edges = new DonorDay(donor, 0, problem.Graph.Recipients(donor), problem.Graph.Weights(donor, 0), [])
            {
                Value = softmax.CountsValues ? problem.Value?[donor] ?? DonorValue.One : DonorValue.One,
            };
            Value +=
                multiplicity * temperature * valueFunction.Solve(softmax, temperature, edges, problem.FirstDay[donor]);
            if (!valueOnly)
            {
                AddDonor(donor, multiplicity, multiplicity / temperature);
            }
        }
    }

    /// <summary>The forward pass over the days of the donor last solved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDonor(int donor, double multiplicity, double curvature)
    {
        var problem = horizon.Problem;
        var day = problem.FirstDay[donor];
        Array.Clear(free);
        free[day] = 1;
        while (day < problem.Days)
        {
            var options = valueFunction.OptionsOn(day);
            day = SumOverDays(donor, options, day, multiplicity);
            AddWeights(donor, options, multiplicity);
            donorHessian.AddChoiceOfRecipient(donor, options, totals, curvature);
            timingHessian?.EndPeriod(donor, options, totals, curvature);
        }

        timingHessian?.EndDonor(donor);
        if (timingHessian is null && problem.Timing == Timing.Flexible)
        {
            donorHessian.AddChoiceOfDay(donor, valueFunction.OptionsOn(0), free, curvature);
        }
    }

    /// <summary>
    /// Sums each option's moments over one period, with each day weighted by the chance of being free.
    /// </summary>
    /// <returns>The donor's first day after the period.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SumOverDays(int donor, DonorOptions options, int firstDay, double multiplicity)
    {
        var problem = horizon.Problem;
        var edges = options.OtherEdges;
        var (gap, step) = (problem.GapOf(donor), problem.StepOf(donor));
        totals.AsSpan(0, options.Wait).Clear();
        var day = firstDay;
        for (; day < options.Period.EndDay; day += step)
        {
            var moments = options.MomentsOn(day);
            var weights = problem.Graph.Weights(donor, day);
            var (waits, waitSlope, _) = moments[^1];
            var notified = 0.0;
            for (var option = 0; option < options.Wait; option++)
            {
                var weight = option == DonorOptions.Pool ? 1 : weights[edges[option - 1]];
                var (ownChance, ownSlope, crossSlope) = moments[option];

                // The timing Hessian holds this share of the slope against waiting, and the rest stays here.
                var crossShare = timingHessian is not null && waitSlope > crossSlope ? crossSlope / waitSlope : 1;
                var chance = free[day] * ownChance;
                var slope = free[day] * (ownSlope - (crossSlope * crossShare));
                ref var total = ref totals[option];
                total.Chance += chance;
                total.Slope += slope;
                total.Weight += chance * weight;
                total.WeightedSlope += slope * weight;
                notified += ownChance;
            }

            if (horizon.Caps.AnyLimit)
            {
                Loads[horizon.CellOfDay(day)] += multiplicity * free[day] * notified * horizon.Caps.NotificationWeight;
            }

            timingHessian?.AddDay(day, free[day], notified, waitSlope);
            free[day + step] += free[day] * waits;
            free[day + gap] += free[day] * (1 - waits);
        }

        return day;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWeights(int donor, DonorOptions options, double multiplicity)
    {
        var recipients = horizon.Problem.Graph.Recipients(donor);
        var weights = horizon.Problem.Graph.Weights(donor, 0);
        var loads = Loads.AsSpan(options.Period.FirstCell);
        var poolEdges = options.PoolEdges;
        var poolShares = options.PoolShares;
        var poolChance = multiplicity * totals[DonorOptions.Pool].Chance;
        var value = horizon.Problem.Value?[donor] ?? DonorValue.One;
        var extra = 0.0;
        for (var place = 0; place < poolEdges.Length; place++)
        {
            var edge = poolEdges[place];
            var weight = poolChance * poolShares[place] * weights[edge];
            loads[recipients[edge]] += weight;
            extra += (value.At(recipients[edge]) - 1) * weight;
        }

        for (var option = 1; option < options.Wait; option++)
        {
            var recipient = recipients[options.OtherEdges[option - 1]];
            loads[recipient] += multiplicity * totals[option].Weight;
            extra += (value.At(recipient) - 1) * multiplicity * totals[option].Weight;
        }

        ExtraValue += extra;
    }
}

/// <summary>One option's moments, summed over a donor's days in one period.</summary>
/// <param name="Chance">The expected number of times that it is chosen.</param>
/// <param name="Slope">How fast that rises with its score, at the cost of other recipients and not of waiting.</param>
/// <param name="Weight">The chance, with each day multiplied by the edge's weight.</param>
/// <param name="WeightedSlope">The slope, likewise.</param>
internal record struct OptionTotals(double Chance, double Slope, double Weight, double WeightedSlope);
