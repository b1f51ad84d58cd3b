using System.Runtime.CompilerServices;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// Turns that share their best recipient, and so most of the others. They form a dense table, with a vector's lane for
/// each turn. It has a column for each recipient today, or later, or both.
/// </summary>
internal sealed class SoftmaxTable
{
    public const int Lanes = 8;

    /// <param name="columnOf">Scratch space of −1 for each recipient. It is left so.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SoftmaxTable(Horizon horizon, List<Turn> turns, int[] columnOf)
    {
        var problem = horizon.Problem;
        var graph = problem.Graph;
        var recipients = new List<int>();
        foreach (var turn in turns)
        {
            foreach (var recipient in graph.Recipients(turn.Donor))
            {
                if (columnOf[recipient] < 0)
                {
                    columnOf[recipient] = recipients.Count;
                    recipients.Add(recipient);
                }
            }
        }

        var days = turns[0].Days;
        TodayColumns = days == TurnDays.Later ? 0 : recipients.Count;
        Recipients = days == TurnDays.Either ? [.. recipients, .. recipients] : [.. recipients];
        Cells =
        [
            .. Recipients.Select(
                (recipient, at) => horizon.CellOf(at < TodayColumns ? 0 : horizon.LaterDay, recipient)
            ),
        ];
        Rows = (turns.Count + Lanes - 1) / Lanes;
        Counts = new double[Rows * Lanes];
        NoneScores = new double[Rows * Lanes];
        ValueColumns = turns.Exists(turn => problem.Value?[turn.Donor].ByRecipient is not null) ? Recipients.Length : 1;
        ExtraValues = new double[Rows * ValueColumns * Lanes];
        Weights = GC.AllocateUninitializedArray<double>(Rows * Recipients.Length * Lanes);
        Array.Fill(Weights, -0.0);
        for (var at = 0; at < turns.Count; at++)
        {
            var (donor, _, day, repeats) = turns[at];
            Counts[at] = repeats * (problem.Multiplicity?[donor] ?? 1);
            var mayWait = horizon.MayWait(days == TurnDays.Today ? 0 : day, graph.Recipients(donor));
            NoneScores[at] = mayWait ? 0 : double.NegativeInfinity;
            var value = problem.Value?[donor] ?? DonorValue.One;
            for (var column = 0; column < ValueColumns; column++)
            {
                ExtraValues[(((at / Lanes * ValueColumns) + column) * Lanes) + (at % Lanes)] =
                    value.At(Recipients[column]) - 1;
            }

            var lane = Weights.AsSpan((at / Lanes * Recipients.Length * Lanes) + (at % Lanes));
            if (days != TurnDays.Later)
            {
                SetWeights(lane, graph, donor, problem.ProbabilityOn(0), columnOf);
            }

            if (days != TurnDays.Today)
            {
                var open = horizon.FlexibleTurns is { } flexible ? flexible.OpensFrom(day) : problem.ProbabilityOn(day);
                SetWeights(lane[(TodayColumns * Lanes)..], graph, donor, open, columnOf);
            }
        }

        recipients.ForEach(recipient => columnOf[recipient] = -1);
    }

    /// <summary>The recipient of each column.</summary>
    public int[] Recipients { get; }

    public int[] Cells { get; }

    /// <summary>Today's columns come first.</summary>
    public int TodayColumns { get; }

    /// <summary>Each row holds <see cref="Lanes"/> turns.</summary>
    public int Rows { get; }

    /// <summary>How many real turns each stands for. It is 0 in the lanes that fill up the last row.</summary>
    public double[] Counts { get; }

    /// <summary>Each turn's score for no notification: 0, or −∞ where that is no option.</summary>
    public double[] NoneScores { get; }

    /// <summary>1 where each turn has one value at all recipients, and otherwise as many as the columns.</summary>
    public int ValueColumns { get; }

    /// <summary>a_uv − 1, by row, value column and lane.</summary>
    public double[] ExtraValues { get; }

    /// <summary>
    /// By row, column and lane. A closed edge has its sign set, since it still counts toward τ. No edge is −0.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>Makes tables of the donors whose turns are all sure.</summary>
    /// <param name="others">Receives the rest.</param>
    public static SoftmaxTable[] Of(Horizon horizon, int[] donors, List<int> others)
    {
        const int Kinds = (int)TurnDays.Either + 1;
        var byBest = new List<Turn>?[Kinds * horizon.Recipients];
        var turns = new List<Turn>();
        foreach (var donor in donors)
        {
            if (!Turn.TryList(horizon, donor, turns))
            {
                others.Add(donor);
                continue;
            }

            var best = BestRecipient(horizon.Problem, donor);
            foreach (var turn in turns)
            {
                (byBest[(Kinds * best) + (int)turn.Days] ??= []).Add(turn);
            }
        }

        // Small tables stay in the cache, and share out evenly among threads.
        const int MostTurns = 32 * Lanes;
        var groups = byBest
            .OfType<List<Turn>>()
            .SelectMany(all => all.Count <= MostTurns ? [all] : all.Chunk(MostTurns).Select(some => some.ToList()))
            .ToList();
        var tables = new SoftmaxTable[groups.Count];
        Parallel.For(
            0,
            groups.Count,
            () => Enumerable.Repeat(-1, horizon.Recipients).ToArray(),
            (group, _, columnOf) =>
            {
                tables[group] = new SoftmaxTable(horizon, groups[group], columnOf);
                return columnOf;
            },
            _ => { }
        );
        return tables;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetWeights(
        Span<double> lane,
        DonationGraph graph,
        int donor,
        ReadOnlySpan<double> open,
        int[] columnOf
    )
    {
        var edges = graph.Recipients(donor);
        var weights = graph.Weights(donor, 0);
        for (var edge = 0; edge < edges.Length; edge++)
        {
            lane[columnOf[edges[edge]] * Lanes] = double.CopySign(weights[edge], open[edges[edge]] - 0.5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BestRecipient(MatchingProblem problem, int donor)
    {
        var weights = problem.Graph.Weights(donor, 0);
        var best = 0;
        for (var edge = 1; edge < weights.Length; edge++)
        {
            best = weights[edge] > weights[best] ? edge : best;
        }

        return problem.Graph.Recipients(donor)[best];
    }
}
