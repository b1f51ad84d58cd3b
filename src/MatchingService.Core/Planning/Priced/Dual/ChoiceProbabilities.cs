using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// One donor's choice on one day, before anyone knows who is open. Each option is open with its own probability, and
/// an open one is chosen with chance π ∝ exp(score). One instance serves one thread.
/// </summary>
internal sealed class ChoiceProbabilities(int capacity)
{
    /// <summary>An option whose score is this far below an open one's is never chosen: e^−16 is about 1e-7.</summary>
    public const double NegligibleGap = 16;

    // Keeps exp(score − top) above the smallest double.
    private const double WidestGroup = 600;

    private readonly int[] order = new int[capacity];
    private readonly double[] rates = new double[capacity];
    private readonly ChoiceIntegral integral = new(capacity);

    public double[] Score { get; } = new double[capacity];

    /// <summary>The chance that each option is open.</summary>
    public double[] Probability { get; } = new double[capacity];

    /// <summary>
    /// Fills each option's moments. Options are taken in groups of near scores, best first, and a group matters only
    /// where every option of the groups before it is closed.
    /// </summary>
    /// <returns>E[log Σ exp(score)] over the open options, counting 0 where none is open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Compute(Span<ChoiceMoments> moments)
    {
        moments.Clear();
        var remaining = RankOptions(moments.Length);
        var value = 0.0;
        var earlierClosed = 1.0;
        while (!remaining.IsEmpty && earlierClosed > 1e-10)
        {
            var group = remaining[..GroupSize(remaining)];
            var noneOpen = 1.0;
            var allSure = true;
            foreach (var option in group)
            {
                noneOpen *= 1 - Probability[option];
                allSure &= Probability[option] == 1;
            }

            if (group.Length == 1)
            {
                var chance = earlierClosed * (1 - noneOpen);
                moments[group[0]].Chance = chance;
                value += chance * Score[group[0]];
            }
            else if (allSure)
            {
                value += earlierClosed * Softmax(group, earlierClosed, moments);
            }
            else
            {
                var totalRate = SetRates(group);
                var options = new OptionGroup(group, rates, totalRate, Score[group[0]], Probability, noneOpen);
                value += earlierClosed * integral.Compute(options, earlierClosed, moments);
            }

            earlierClosed *= noneOpen;
            remaining = remaining[group.Length..];
        }

        return value;
    }

    /// <summary>The options that can be chosen, best first, by insertion sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> RankOptions(int options)
    {
        var score = Score;
        var probability = Probability;
        var bestSure = double.NegativeInfinity;
        for (var option = 0; option < options; option++)
        {
            bestSure = probability[option] == 1 && score[option] > bestSure ? score[option] : bestSure;
        }

        var count = 0;
        for (var option = 0; option < options; option++)
        {
            // A score can be so great that taking the gap from it changes nothing.
            if ((score[option] > bestSure - NegligibleGap || score[option] == bestSure) && probability[option] > 0)
            {
                var place = count++;
                for (; place > 0 && score[order[place - 1]] < score[option]; place--)
                {
                    order[place] = order[place - 1];
                }

                order[place] = option;
            }
        }

        return order.AsSpan(0, count);
    }

    /// <summary>How many of the ranked options come before the first gap that makes the rest negligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GroupSize(ReadOnlySpan<int> ranked)
    {
        var size = 1;
        while (
            size < ranked.Length
            && Score[ranked[size - 1]] - Score[ranked[size]] < NegligibleGap
            && Score[ranked[0]] - Score[ranked[size]] < WidestGroup
        )
        {
            size++;
        }

        return size;
    }

    /// <summary>The closed form for a group whose options are all sure to be open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Softmax(ReadOnlySpan<int> group, double earlierClosed, Span<ChoiceMoments> moments)
    {
        var total = SetRates(group);
        var lastPlace = group.IndexOf(moments.Length - 1);
        var lastShare = lastPlace < 0 ? 0 : rates[lastPlace] / total;
        for (var place = 0; place < group.Length; place++)
        {
            var share = rates[place] / total;
            var chance = earlierClosed * share;
            moments[group[place]] = new ChoiceMoments(chance, chance * (1 - share), chance * lastShare);
        }

        return Score[group[0]] + Math.Log(total);
    }

    /// <summary>Sets a = exp(score − the group's best score), and returns Σ a.</summary>
    private double SetRates(ReadOnlySpan<int> group)
    {
        rates[0] = 1;
        var total = 1.0;
        for (var place = 1; place < group.Length; place++)
        {
            rates[place] = Math.Exp(Score[group[place]] - Score[group[0]]);
            total += rates[place];
        }

        return total;
    }
}
