using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// The softmax's moments over all sets of open options, to about one part in 100,000. A softmax picks the first of
/// independent exponential times with rates a, so option j is chosen with chance
/// ∫ p_j a_j e^(−a_j t) ∏ (1 − p_i + p_i e^(−a_i t)) dt. That is a mixture of exponentials, for which the trapezoid
/// rule in log t has the same small error at every scale. Each node is twice the last, and has a vector lane.
/// </summary>
internal sealed class ChoiceIntegral(int capacity)
{
    private const double Ln2 = 0.6931471805599453;
    private const double EulerGamma = 0.5772156649015329;

    /// <summary>The first node lies this many halvings below 1 / Σ a, where the integrand is still flat.</summary>
    private const int NodesBelowTheMean = 10;

    private static readonly int Lanes = Vector<float>.Count;
    private static readonly Vector<float> Doublings = new([
        .. Enumerable.Range(0, Lanes).Select(lane => (float)(1 << lane)),
    ]);

    /// <summary>t times each option's hazard rate, at the nodes in hand.</summary>
    private readonly Vector<float>[] hazard = new Vector<float>[capacity];
    private readonly MomentSums[] momentSums = new MomentSums[capacity];

    /// <summary>Writes the group's moments, each multiplied by <paramref name="factor"/>.</summary>
    /// <returns>E[log Σ exp(score)] over the group's open options, counting 0 where none is open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Compute(in OptionGroup group, double factor, Span<ChoiceMoments> moments)
    {
        var options = group.Options;
        var firstTime = 1 / (group.TotalRate * (1 << NodesBelowTheMean));
        var lastPlace = options.IndexOf(moments.Length - 1);
        var sums = momentSums.AsSpan(0, options.Length);
        sums.Clear();

        // The first node also stands for all below it, whose terms halve each time and lie one node lower on average.
        var nodeWeight = Vector<float>.One.WithElement(0, 2f);
        var nodeIndex = Vector<float>.Indices.WithElement(0, -1f);
        var mass = Vector<float>.Zero;
        var indexMoment = Vector<float>.Zero;
        var time = firstTime;
        for (var block = 1; time * group.Rates[options.Length - 1] < ChoiceProbabilities.NegligibleGap; block++)
        {
            var survival = nodeWeight;
            var totalHazard = Vector<float>.Zero;
            for (var place = 0; place < options.Length; place++)
            {
                var probability = group.Probability[options[place]];
                var firstExponent = (float)Math.Clamp(group.Rates[place] * time, 1e-12, 40);
                var exponent = Vector.MinNative(Doublings * firstExponent, new Vector<float>(40));
                var openAndLater = Vector.Exp(-exponent) * (float)probability;
                var closedOrLater = openAndLater + new Vector<float>((float)(1 - probability));
                hazard[place] = exponent * openAndLater / closedOrLater;
                totalHazard += hazard[place];
                survival = Vector.MaxNative(survival * closedOrLater, new Vector<float>(1e-18f));
            }

            var lastHazard = lastPlace < 0 ? Vector<float>.Zero : hazard[lastPlace];
            for (var place = 0; place < options.Length; place++)
            {
                var density = hazard[place] * survival;
                sums[place].Chance += density;
                sums[place].OwnSlope += density * (totalHazard - hazard[place]);
                sums[place].CrossSlope += density * lastHazard;
            }

            mass += totalHazard * survival;
            indexMoment += totalHazard * survival * nodeIndex;
            if (survival[Lanes - 1] < 1e-9)
            {
                break;
            }

            nodeWeight = Vector<float>.One;
            nodeIndex = Vector<float>.Indices + new Vector<float>(block * Lanes);
            time *= 1 << Lanes;
        }

        // The total chance is known exactly, and scaling to it takes out most of the rule's error.
        var total = Math.Max(Vector.Sum(mass), 1e-30);
        var scale = factor * (1 - group.NoneOpen) / total;
        for (var place = 0; place < options.Length; place++)
        {
            moments[options[place]] = new ChoiceMoments(
                scale * Vector.Sum(sums[place].Chance),
                scale * Vector.Sum(sums[place].OwnSlope),
                scale * Vector.Sum(sums[place].CrossSlope)
            );
        }

        // The first time T is exponential with rate Σ a, so log Σ a = −E[log T] − Euler's constant.
        var meanLogOverFirst = Ln2 * Vector.Sum(indexMoment) / total;
        return (1 - group.NoneOpen) * (group.BestScore - Math.Log(firstTime) - meanLogOverFirst - EulerGamma);
    }

    private record struct MomentSums(Vector<float> Chance, Vector<float> OwnSlope, Vector<float> CrossSlope);
}

/// <summary>Options of near scores, best first.</summary>
internal readonly ref struct OptionGroup(
    ReadOnlySpan<int> options,
    double[] rates,
    double totalRate,
    double bestScore,
    double[] probability,
    double noneOpen
)
{
    public ReadOnlySpan<int> Options { get; } = options;

    /// <summary>a = exp(score − <see cref="BestScore"/>), by place in the group.</summary>
    public double[] Rates { get; } = rates;

    public double TotalRate { get; } = totalRate;

    public double BestScore { get; } = bestScore;

    /// <summary>p, by option.</summary>
    public double[] Probability { get; } = probability;

    /// <summary>The chance that the whole group is closed.</summary>
    public double NoneOpen { get; } = noneOpen;
}
