using System.Runtime.CompilerServices;

namespace MatchingService.Core.Priced;

/// <summary>Some donors' share of g_τ, of its gradient Y and of its Hessian. One thread evaluates a block.</summary>
internal sealed class DonorBlock
{
    private readonly Horizon horizon;
    private readonly int[] donors;
    private readonly DonorValueFunction valueFunction;
    private readonly DonorHessian donorHessian;

    /// <summary>The chance that the donor in hand is free on each day.</summary>
    private readonly double[] free;
    private readonly OptionTotals[] totals;

    public DonorBlock(Horizon horizon, int[] donors, int maxDegree)
    {
        this.horizon = horizon;
        this.donors = donors;
        valueFunction = new DonorValueFunction(horizon, maxDegree);
        free = new double[horizon.Problem.Days + horizon.Problem.K];
        totals = new OptionTotals[maxDegree + 1];
        Weights = new double[horizon.Recipients];
        Hessian = new Hessian(horizon.Recipients);
        donorHessian = new DonorHessian(horizon.Problem, valueFunction, Hessian);
    }

    /// <summary>Σ τ V over the donors.</summary>
    public double Value { get; private set; }

    public double[] Weights { get; }

    public Hessian Hessian { get; }

    /// <param name="valueOnly">Leaves the weights and the Hessian as they were.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(SoftmaxParameters softmax, bool valueOnly)
    {
        var problem = horizon.Problem;
        Value = 0;
        if (!valueOnly)
        {
            Array.Clear(Weights);
            Hessian.Clear();
        }

        foreach (var donor in donors)
        {
            var temperature = horizon.Temperature(softmax, donor);
            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            var value = valueFunction.Solve(
                softmax.Prices,
                temperature,
                problem.Graph.Recipients(donor),
                problem.Graph.Weights(donor, 0),
                problem.FirstDay[donor],
                donor
            );
            Value += multiplicity * temperature * value;
            if (valueOnly)
            {
                continue;
            }

            SumOverDays(donor);
            AddWeights(donor, multiplicity);
            donorHessian.AddChoiceOfRecipient(donor, totals, multiplicity / temperature);
            if (problem.Timing == Timing.Flexible)
            {
                donorHessian.AddChoiceOfDay(donor, free, multiplicity / temperature);
            }
        }
    }

    /// <summary>
    /// The forward pass: sums each option's moments, with each day weighted by the chance of being free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOverDays(int donor)
    {
        var problem = horizon.Problem;
        var edges = valueFunction.OtherEdges;
        totals.AsSpan(0, valueFunction.Wait).Clear();
        Array.Clear(free);
        free[problem.FirstDay[donor]] = 1;
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
        {
            var moments = valueFunction.MomentsOn(day);
            var weights = problem.Graph.Weights(donor, day);
            for (var option = 0; option < valueFunction.Wait; option++)
            {
                var weight = option == DonorValueFunction.Pool ? 1 : weights[edges[option - 1]];
                var chance = free[day] * moments[option].Chance;
                var slope = free[day] * (moments[option].OwnSlope - moments[option].CrossSlope);
                ref var total = ref totals[option];
                total.Chance += chance;
                total.Slope += slope;
                total.Weight += chance * weight;
                total.WeightedSlope += slope * weight;
            }

            var waits = moments[^1].Chance;
            free[day + 1] += free[day] * waits;
            free[day + problem.K] += free[day] * (1 - waits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWeights(int donor, double multiplicity)
    {
        var recipients = horizon.Problem.Graph.Recipients(donor);
        var weights = horizon.Problem.Graph.Weights(donor, 0);
        var poolEdges = valueFunction.PoolEdges;
        var poolShares = valueFunction.PoolShares;
        var poolChance = multiplicity * totals[DonorValueFunction.Pool].Chance;
        for (var place = 0; place < poolEdges.Length; place++)
        {
            var edge = poolEdges[place];
            Weights[recipients[edge]] += poolChance * poolShares[place] * weights[edge];
        }

        for (var option = 1; option < valueFunction.Wait; option++)
        {
            Weights[recipients[valueFunction.OtherEdges[option - 1]]] += multiplicity * totals[option].Weight;
        }
    }
}

/// <summary>One option's moments, summed over a donor's days.</summary>
/// <param name="Chance">The expected number of times that it is chosen.</param>
/// <param name="Slope">How fast that rises with its score, at the cost of other recipients and not of waiting.</param>
/// <param name="Weight">The chance, with each day multiplied by the edge's weight.</param>
/// <param name="WeightedSlope">The slope, likewise.</param>
internal record struct OptionTotals(double Chance, double Slope, double Weight, double WeightedSlope);
