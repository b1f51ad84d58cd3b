using System.Runtime.CompilerServices;

namespace MatchingService.Core.Priced;

/// <summary>Sums what a run of donors gives each recipient under a tariff, and how that answers to the prices.</summary>
internal sealed class DonorBlock(Horizon horizon, int[] donors, int maxDegree)
{
    /// <summary>Rivalries below this are left out of the curvature, which only steers the search.</summary>
    private const double Faint = 1e-5;

    private readonly DonorOutlook outlook = new(horizon, maxDegree);
    private readonly double[] free = new double[horizon.Problem.Days + horizon.Problem.K];
    private readonly (double Chance, double Rivalry, double Weight, double Spread)[] totals = new (
        double,
        double,
        double,
        double
    )[maxDegree + 1];
    private readonly int[] members = new int[maxDegree];
    private readonly double[] memberWeights = new double[maxDegree];
    private readonly double[] rivalries = new double[maxDegree];
    private readonly double[] masses = new double[maxDegree];
    private double[] ahead = [];

    /// <summary>Σ τ V over the donors: the smoothed value of the prices.</summary>
    public double Value { get; private set; }

    public double[] Weights { get; } = new double[horizon.Recipients];

    public Curvature Curvature { get; } = new(horizon.Recipients);

    /// <param name="valueOnly">Leaves the weights and the curvature as they were.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Tariff tariff, bool valueOnly)
    {
        var problem = horizon.Problem;
        Value = 0;
        if (!valueOnly)
        {
            Array.Clear(Weights);
            Curvature.Clear();
        }

        foreach (var donor in donors)
        {
            var (temperature, count) = (horizon.Temperature(tariff, donor), problem.Multiplicity?[donor] ?? 1);
            var recipients = problem.Graph.Recipients(donor);
            Value +=
                count
                * temperature
                * outlook.Solve(
                    tariff.Prices,
                    temperature,
                    recipients,
                    problem.Graph.Weights(donor, 0),
                    problem.FirstDay[donor],
                    donor
                );
            if (!valueOnly)
            {
                PlayForward(donor);
                Credit(donor, count, temperature);
                if (problem.Timing == Timing.Flexible)
                {
                    AddWaiting(donor, count / temperature);
                }
            }
        }
    }

    /// <summary>Totals each option's odds over the days, each day weighed by the chance that the donor is free on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlayForward(int donor)
    {
        var problem = horizon.Problem;
        var edges = outlook.OtherEdges;
        totals.AsSpan(0, outlook.Wait).Clear();
        Array.Clear(free);
        free[problem.FirstDay[donor]] = 1;
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
        {
            var odds = outlook.OddsOn(day);
            var weights = problem.Graph.Weights(donor, day);
            for (var option = 0; option < outlook.Wait; option++)
            {
                var weight = option == DonorOutlook.Pool ? 1 : weights[edges[option - 1]];
                var (chance, rivalry) = (
                    free[day] * odds[option].Chance,
                    free[day] * (odds[option].Rivalry - odds[option].WithLast)
                );
                ref var total = ref totals[option];
                total = (
                    total.Chance + chance,
                    total.Rivalry + rivalry,
                    total.Weight + (chance * weight),
                    total.Spread + (rivalry * weight)
                );
            }

            free[day + 1] += free[day] * odds[^1].Chance;
            free[day + problem.K] += free[day] * (1 - odds[^1].Chance);
        }
    }

    /// <summary>Adds the donor's weights, and one draw among their edges that has about the same rivalries as all their days together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Credit(int donor, double count, double temperature)
    {
        var recipients = horizon.Problem.Graph.Recipients(donor);
        var weights = horizon.Problem.Graph.Weights(donor, 0);
        var edges = outlook.PoolEdges;
        var shares = outlook.PoolShares;
        var (pool, size) = (totals[DonorOutlook.Pool], 0);
        for (var place = 0; place < edges.Length; place++)
        {
            var (recipient, weight, share) = (recipients[edges[place]], weights[edges[place]], shares[place]);
            Weights[recipient] += count * pool.Chance * share * weight;
            var rivalry = share * (pool.Rivalry + ((1 - share) * (pool.Chance - pool.Rivalry)));
            (members[size], memberWeights[size], rivalries[size], masses[size]) = (
                recipient,
                weight,
                rivalry,
                pool.Chance * share
            );
            size += rivalry > Faint ? 1 : 0;
        }

        var pooled = size;
        for (var option = 1; option < outlook.Wait; option++)
        {
            var (recipient, total) = (recipients[outlook.OtherEdges[option - 1]], totals[option]);
            Weights[recipient] += count * total.Weight;
            if (total.Rivalry > Faint)
            {
                (members[size], memberWeights[size], rivalries[size], masses[size]) = (
                    recipient,
                    total.Spread / total.Rivalry,
                    total.Rivalry,
                    total.Rivalry
                );
                size++;
            }
        }

        if (size > 1)
        {
            if (size > pooled)
            {
                FitMasses(size);
            }

            Curvature.AddDraw(members.AsSpan(0, size), memberWeights, masses, count / temperature);
        }
    }

    /// <summary>Moves the masses c towards c (1 − c / Σc) = rivalry, which the pool's own masses meet when it stands alone.</summary>
    private void FitMasses(int size)
    {
        for (var round = 0; round < 3; round++)
        {
            var total = 0.0;
            foreach (var mass in masses.AsSpan(0, size))
            {
                total += mass;
            }

            for (var place = 0; place < size; place++)
            {
                masses[place] = rivalries[place] * total / Math.Max(total - masses[place], 1e-9 * total);
            }
        }
    }

    /// <summary>Adds a term for each day on which the donor is torn about waiting: what a notification then gives, less what it displaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWaiting(int donor, double factor)
    {
        var problem = horizon.Problem;
        var (options, k) = (outlook.Wait, problem.K);
        if (ahead.Length < (problem.Days + k + 1) * options)
        {
            ahead = new double[(problem.Days + k + 1) * options];
        }

        // Row t holds each option's expected weight from day t on, for a donor who is free then.
        ahead.AsSpan(problem.Days * options, k * options).Clear();
        var change = ahead.AsSpan((problem.Days + k) * options, options);
        for (var day = problem.Days - 1; day >= problem.FirstDay[donor]; day--)
        {
            var odds = outlook.OddsOn(day);
            var weights = problem.Graph.Weights(donor, day);
            var (waits, torn, moved) = (odds[^1].Chance, odds[^1].Rivalry, 0.0);
            for (var option = 0; option < options; option++)
            {
                var weight = option == DonorOutlook.Pool ? 1 : weights[outlook.OtherEdges[option - 1]];
                var (tomorrow, afterRest) = (
                    ahead[((day + 1) * options) + option],
                    ahead[((day + k) * options) + option]
                );
                ahead[(day * options) + option] =
                    (odds[option].Chance * weight) + (waits * tomorrow) + ((1 - waits) * afterRest);
                change[option] = torn > 0 ? (odds[option].WithLast / torn * weight) + afterRest - tomorrow : 0;
                moved += weight > 0 ? Math.Abs(change[option]) / weight : 0;
            }

            if (free[day] * torn * moved * moved > 10 * Faint)
            {
                AddChange(donor, change, factor * free[day] * torn);
            }
        }
    }

    private void AddChange(int donor, ReadOnlySpan<double> change, double factor)
    {
        var recipients = horizon.Problem.Graph.Recipients(donor);
        var weights = horizon.Problem.Graph.Weights(donor, 0);
        var size = 0;
        for (var place = 0; place < outlook.PoolEdges.Length; place++)
        {
            var (edge, share) = (outlook.PoolEdges[place], outlook.PoolShares[place]);
            (members[size], memberWeights[size]) = (
                recipients[edge],
                change[DonorOutlook.Pool] * share * weights[edge]
            );
            size += share > Faint ? 1 : 0;
        }

        for (var option = 1; option < change.Length; option++)
        {
            (members[size], memberWeights[size]) = (recipients[outlook.OtherEdges[option - 1]], change[option]);
            size += change[option] != 0 ? 1 : 0;
        }

        Curvature.AddTerm(members.AsSpan(0, size), memberWeights, factor);
    }
}
