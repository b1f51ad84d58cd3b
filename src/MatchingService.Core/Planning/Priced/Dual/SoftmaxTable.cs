using System.Runtime.CompilerServices;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// Turns on which it is sure who is open and nobody may wait, so that the choice is one plain softmax. These turns share
/// their best recipient and so most of the others. They form a dense table, with a vector's lane for each turn.
/// </summary>
internal sealed class SoftmaxTable
{
    public const int Lanes = 8;

    /// <param name="columnOf">Scratch space of −1 for each recipient. It is left so.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SoftmaxTable(MatchingProblem problem, List<Turn> turns, int[] columnOf)
    {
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

        Recipients = [.. recipients];
        Rows = (turns.Count + Lanes - 1) / Lanes;
        Counts = new double[Rows * Lanes];
        ValueColumns = turns.Exists(turn => problem.Value?[turn.Donor].ByRecipient is not null) ? Recipients.Length : 1;
        ExtraValues = new double[Rows * ValueColumns * Lanes];
        Weights = GC.AllocateUninitializedArray<double>(Rows * Recipients.Length * Lanes);
        Array.Fill(Weights, -0.0);
        for (var at = 0; at < turns.Count; at++)
        {
            var (donor, day, repeats) = turns[at];
            Counts[at] = repeats * (problem.Multiplicity?[donor] ?? 1);
            var value = problem.Value?[donor] ?? DonorValue.One;
            for (var column = 0; column < ValueColumns; column++)
            {
                ExtraValues[(((at / Lanes * ValueColumns) + column) * Lanes) + (at % Lanes)] =
                    value.At(Recipients[column]) - 1;
            }

            var lane = Weights.AsSpan((at / Lanes * Recipients.Length * Lanes) + (at % Lanes));
            var open = problem.ProbabilityOn(day);
            var edges = graph.Recipients(donor);
            var weights = graph.Weights(donor, 0);
            for (var edge = 0; edge < edges.Length; edge++)
            {
                lane[columnOf[edges[edge]] * Lanes] = double.CopySign(weights[edge], open[edges[edge]] - 0.5);
            }
        }

        recipients.ForEach(recipient => columnOf[recipient] = -1);
    }

    /// <summary>The recipient of each column.</summary>
    public int[] Recipients { get; }

    /// <summary>Each row holds <see cref="Lanes"/> turns.</summary>
    public int Rows { get; }

    /// <summary>How many real turns each stands for. It is 0 in the lanes that fill up the last row.</summary>
    public double[] Counts { get; }

    /// <summary>1 where each turn has one value at all recipients, and otherwise as many as the recipients.</summary>
    public int ValueColumns { get; }

    /// <summary>a_uv − 1, by row, value column and lane.</summary>
    public double[] ExtraValues { get; }

    /// <summary>
    /// By row, column and lane. A closed edge has its sign set, since it still counts toward τ. No edge is −0.
    /// </summary>
    public double[] Weights { get; }

    /// <summary>Makes tables of the donors whose turns are all sure.</summary>
    /// <param name="others">Receives the rest.</param>
    public static SoftmaxTable[] Of(MatchingProblem problem, int[] donors, List<int> others)
    {
        var byBest = new List<Turn>?[problem.Graph.RecipientCount];
        var turns = new List<Turn>();
        foreach (var donor in donors)
        {
            if (TryListTurns(problem, donor, turns))
            {
                (byBest[BestRecipient(problem, donor)] ??= []).AddRange(turns);
            }
            else
            {
                others.Add(donor);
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
            () => Enumerable.Repeat(-1, byBest.Length).ToArray(),
            (group, _, columnOf) =>
            {
                tables[group] = new SoftmaxTable(problem, groups[group], columnOf);
                return columnOf;
            },
            _ => { }
        );
        return tables;
    }

    /// <summary>A turn that meets the same open recipients as the one before only repeats it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryListTurns(MatchingProblem problem, int donor, List<Turn> turns)
    {
        turns.Clear();
        var recipients = problem.Graph.Recipients(donor);
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.GapOf(donor))
        {
            var open = problem.ProbabilityOn(day);
            var before = turns.Count > 0 ? problem.ProbabilityOn(turns[^1].Day) : open;
            var (isSure, isSame) = (!problem.CadenceOf(donor).IsOff(day), turns.Count > 0);
            foreach (var recipient in recipients)
            {
                isSure &= open[recipient] is 0 or 1;
                isSame &= open[recipient] == before[recipient];
            }

            if (!isSure)
            {
                return false;
            }

            if (isSame)
            {
                turns[^1] = turns[^1] with { Repeats = turns[^1].Repeats + 1 };
            }
            else
            {
                turns.Add(new Turn(donor, day, Repeats: 1));
            }
        }

        return true;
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

    private readonly record struct Turn(int Donor, int Day, int Repeats);
}
