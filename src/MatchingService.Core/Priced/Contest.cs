using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Core.Priced;

/// <summary>
/// One donor's day before anyone knows who is open: each option opens with its own probability, and an open one wins
/// with chance π ∝ exp(score). Gives the expectations over all that may open, to about one part in 100,000.
/// </summary>
internal sealed class Contest(int capacity)
{
    /// <summary>An option this far behind an open one is taken to lose.</summary>
    public const double Decisive = 16;

    // Keeps exp(score − top) above the smallest double.
    private const double WidestGroup = 600;
    private const double Ln2 = 0.6931471805599453;
    private const double EulerGamma = 0.5772156649015329;
    private const int NodesBelowTheMass = 10;

    private static readonly int Lanes = Vector<float>.Count;
    private static readonly Vector<float> Doublings = new([
        .. Enumerable.Range(0, Lanes).Select(lane => (float)(1 << lane)),
    ]);

    private readonly int[] order = new int[capacity];
    private readonly double[] rate = new double[capacity];
    private readonly Vector<float>[] hazard = new Vector<float>[capacity];
    private readonly (Vector<float> Chance, Vector<float> Rivalry, Vector<float> WithLast)[] sums = new (
        Vector<float>,
        Vector<float>,
        Vector<float>
    )[capacity];

    public double[] Score { get; } = new double[capacity];

    public double[] Probability { get; } = new double[capacity];

    /// <summary>Fills one outcome an option.</summary>
    /// <returns>E[log Σ exp(score)] over the open options, counting 0 where none is open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(Span<Odds> odds)
    {
        odds.Clear();
        var members = Contenders(odds.Length);
        var (value, undecided) = (0.0, 1.0);
        while (!members.IsEmpty && undecided > 1e-10)
        {
            var (size, noneOpen, allSure) = (0, 1.0, true);
            do
            {
                noneOpen *= 1 - Probability[members[size]];
                allSure &= Probability[members[size]] == 1;
            } while (
                ++size < members.Length
                && Score[members[size - 1]] - Score[members[size]] < Decisive
                && Score[members[0]] - Score[members[size]] < WidestGroup
            );

            if (size == 1)
            {
                odds[members[0]].Chance = undecided * (1 - noneOpen);
                value += undecided * (1 - noneOpen) * Score[members[0]];
            }
            else
            {
                value +=
                    undecided
                    * (
                        allSure
                            ? Softmax(members[..size], undecided, odds)
                            : Integrate(members[..size], undecided, noneOpen, odds)
                    );
            }

            undecided *= noneOpen;
            members = members[size..];
        }

        return value;
    }

    /// <summary>The options that can win, best first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> Contenders(int options)
    {
        var (score, probability) = (Score, Probability);
        var bestSure = double.NegativeInfinity;
        for (var option = 0; option < options; option++)
        {
            bestSure = probability[option] == 1 && score[option] > bestSure ? score[option] : bestSure;
        }

        var count = 0;
        for (var option = 0; option < options; option++)
        {
            if (score[option] > bestSure - Decisive && probability[option] > 0)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Softmax(ReadOnlySpan<int> group, double undecided, Span<Odds> odds)
    {
        var total = SetRates(group);
        var lastPlace = group.IndexOf(odds.Length - 1);
        var last = lastPlace < 0 ? 0 : rate[lastPlace] / total;
        for (var place = 0; place < group.Length; place++)
        {
            var share = rate[place] / total;
            odds[group[place]] = new Odds(undecided * share, undecided * share * (1 - share), undecided * share * last);
        }

        return Score[group[0]] + Math.Log(total);
    }

    /// <summary>
    /// Option j wins with chance ∫ p_j a_j e^(−a_j t) ∏ (1 − p_i + p_i e^(−a_i t)) dt, where a = exp(score). That is a
    /// mixture of exponentials, for which the trapezoid rule on doubling nodes has the same small error at every scale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integrate(ReadOnlySpan<int> group, double undecided, double noneOpen, Span<Odds> odds)
    {
        var first = 1 / (SetRates(group) * (1 << NodesBelowTheMass));
        var lastPlace = group.IndexOf(odds.Length - 1);
        var sums = this.sums.AsSpan(0, group.Length);
        sums.Clear();

        // The first node also stands for all below it, whose terms halve each time and lie one node lower on average.
        var width = Vector<float>.One.WithElement(0, 2f);
        var node = Vector<float>.Indices.WithElement(0, -1f);
        var (mass, nodeMoment) = (Vector<float>.Zero, Vector<float>.Zero);
        for (
            var (time, block) = (first, 1);
            time * rate[group.Length - 1] < Decisive;
            (time, block) = (time * (1 << Lanes), block + 1)
        )
        {
            var (survival, totalHazard) = (width, Vector<float>.Zero);
            for (var place = 0; place < group.Length; place++)
            {
                var exposure = Vector.MinNative(
                    Doublings * (float)Math.Clamp(rate[place] * time, 1e-12, 40),
                    new Vector<float>(40)
                );
                var open = Vector.Exp(-exposure) * (float)Probability[group[place]];
                var silent = open + new Vector<float>((float)(1 - Probability[group[place]]));
                hazard[place] = exposure * open / silent;
                totalHazard += hazard[place];
                survival = Vector.MaxNative(survival * silent, new Vector<float>(1e-18f));
            }

            var lastHazard = lastPlace < 0 ? Vector<float>.Zero : hazard[lastPlace];
            for (var place = 0; place < group.Length; place++)
            {
                var wins = hazard[place] * survival;
                sums[place].Chance += wins;
                sums[place].Rivalry += wins * (totalHazard - hazard[place]);
                sums[place].WithLast += wins * lastHazard;
            }

            mass += totalHazard * survival;
            nodeMoment += totalHazard * survival * node;
            (width, node) = (Vector<float>.One, Vector<float>.Indices + new Vector<float>(block * Lanes));
            if (survival[Lanes - 1] < 1e-9)
            {
                break;
            }
        }

        // The total chance is known exactly, which takes out most of the rule's error.
        var total = Math.Max(Vector.Sum(mass), 1e-30);
        var scale = undecided * (1 - noneOpen) / total;
        for (var place = 0; place < group.Length; place++)
        {
            var (chance, rivalry, withLast) = sums[place];
            odds[group[place]] = new Odds(
                scale * Vector.Sum(chance),
                scale * Vector.Sum(rivalry),
                scale * Vector.Sum(withLast)
            );
        }

        return (1 - noneOpen)
            * (Score[group[0]] - Math.Log(first) - (Ln2 * Vector.Sum(nodeMoment) / total) - EulerGamma);
    }

    private double SetRates(ReadOnlySpan<int> group)
    {
        var total = rate[0] = 1;
        for (var place = 1; place < group.Length; place++)
        {
            total += rate[place] = Math.Exp(Score[group[place]] - Score[group[0]]);
        }

        return total;
    }
}

/// <summary>An option's expectations in a <see cref="Contest"/>.</summary>
/// <param name="Chance">E[π].</param>
/// <param name="Rivalry">E[π (1 − π)]: how fast the chance grows with the option's own score.</param>
/// <param name="WithLast">E[π π_last]: the part of the rivalry that is with the last option.</param>
internal record struct Odds(double Chance, double Rivalry, double WithLast);
