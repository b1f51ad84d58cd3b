using System.Runtime.CompilerServices;
using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring;

/// <summary>Multiplies the odds of edges to one set of recipients by their <see cref="LearntFactors"/>. Thread-safe.</summary>
internal sealed class EdgeFactors(LearntFactors learnt, IReadOnlyList<RecipientFacts> recipients)
{
    // The distance's factor is looked up, since a day has millions of edges.
    private const int StepsPerKm = 4;
    private const int Steps = 128 * StepsPerKm;
    private const float NegligibleFall = 10;

    private readonly double[] ofSite = [.. recipients.Select(site => learnt.OfSite(site.Id))];
    private readonly double[] ofStep =
    [
        .. Enumerable.Range(0, Steps + 1).Select(step => learnt.OfDistance((double)step / StepsPerKm)),
    ];
    private readonly double[] draws =
    [
        .. recipients.Select(site => learnt.Choices?.Draws.GetValueOrDefault(site.Id!) ?? 0),
    ];
    private readonly OwnSites ownSites = new(recipients);

    public double AverageKm => learnt.Effects.MeanKm;

    /// <param name="weights">The model's, for an average site at the average distance. NaN stays NaN.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(in ScoredBlock block, Span<double> weights)
    {
        var own = new List<int>();
        var pulls = new double[recipients.Count];
        for (var index = 0; index < block.Donors.Length; index++)
        {
            ref readonly var donor = ref block.Donors[index];
            var (start, end) = (block.EdgeStart[index], block.EdgeStart[index + 1]);
            var ofStrange = learnt.OfFamiliarity(donor.UsualSite is null ? Familiarity.Unknown : Familiarity.Strange);
            var ofDonor = learnt.OfKeenness(donor) * ofStrange;
            for (var edge = start; edge < end; edge++)
            {
                var factor = ofDonor * ofSite[block.EdgeRecipient[edge]] * OfDistance(block.DistanceKm[edge]);
                weights[edge] = Times(weights[edge], factor);
            }

            if (donor.UsualSite is null)
            {
                GuessUsualSite(
                    block.EdgeRecipient[start..end],
                    block.DistanceKm[start..end],
                    weights[start..end],
                    pulls
                );
                continue;
            }

            own.Clear();
            ownSites.AddFamiliar(donor, own);
            foreach (var site in own)
            {
                if (block.EdgeRecipient[start..end].IndexOf(site) is >= 0 and var edge)
                {
                    var factor = learnt.OfFamiliarity(donor.FamiliarityWith(recipients[site].Id)) / ofStrange;
                    weights[start + edge] = Times(weights[start + edge], factor);
                }
            }
        }
    }

    // On the odds, so that a factor means the same for an eager donor, and the weight stays a probability.
    private static double Times(double weight, double factor) => weight * factor / (1 - weight + (weight * factor));

    // A donor whom the history does not show may still have a usual site. Each of theirs gets loyalty by its chance of
    // being that, and the likeliest keeps its weight.
    private void GuessUsualSite(ReadOnlySpan<int> sites, ReadOnlySpan<double> km, Span<double> weights, double[] pulls)
    {
        if (learnt.Choices is not { Draws.Count: > 0, DecayPerKm: var decay })
        {
            return;
        }

        var (nearest, total, greatest) = (double.MaxValue, 0.0, 0.0);
        for (var edge = 0; edge < sites.Length; edge++)
        {
            nearest = draws[sites[edge]] > 0 && km[edge] < nearest ? km[edge] : nearest;
        }

        for (var edge = 0; edge < sites.Length; edge++)
        {
            var fall = (float)(decay * (km[edge] - nearest));
            var pull = pulls[edge] = fall is >= 0 and < NegligibleFall ? draws[sites[edge]] * float.Exp(-fall) : 0;
            (total, greatest) = (total + pull, pull > greatest ? pull : greatest);
        }

        var gain = learnt.Effects.Loyalty.Of(Familiarity.Usual) - 1;
        for (var edge = 0; total > 0 && edge < sites.Length; edge++)
        {
            weights[edge] = Times(weights[edge], (total + (gain * pulls[edge])) / (total + (gain * greatest)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfDistance(double km)
    {
        var steps = km * StepsPerKm;
        var step = (int)steps;
        return step < Steps ? double.Lerp(ofStep[step], ofStep[step + 1], steps - step) : learnt.OfDistance(km);
    }
}
