using System.Numerics;
using MatchingService.Core.Policies;
using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Learning;

/// <summary>What is believed of the factor by which a site's true response differs from the weights' odds.</summary>
/// <param name="Spread">The standard deviation of its logarithm.</param>
internal readonly record struct SiteBelief(double Factor, double Spread);

/// <summary>
/// <c>max</c> under beliefs about the sites. The day has a fixed set of plausible factors for them. Each donor draws one
/// set, and gets the site of greatest odds × factor, so the chance of each choice can be counted exactly. A belief that
/// is set high gets its site tried.
/// </summary>
/// <remarks>
/// A model adds its effects to the log odds. So a factor on the odds means the same for an eager donor as for any other,
/// and one on the weights would not.
/// </remarks>
internal sealed class ExploringMax : Policy
{
    private const int Samples = 64;

    private static readonly double[] Quantiles =
    [
        .. Enumerable.Range(0, Samples).Select(sample => Normal.InvCDF(0, 1, (sample + 0.5) / Samples)),
    ];

    private readonly double[][] factors;

    private readonly double usualFactor;

    /// <param name="sites">One for each recipient of the graph.</param>
    /// <param name="usualFactor">On the odds of each donor's usual site. Below 1, it has their next best tried where that is close.</param>
    public ExploringMax(IReadOnlyList<SiteBelief> sites, ulong seed, int day, double usualFactor = 1)
    {
        factors = [.. sites.Select((belief, site) => Sample(belief, new Draws(~seed, (ulong)site, day)))];
        this.usualFactor = usualFactor;
    }

    public static double Odds(double weight) => weight / Math.Max(1 - weight, 1e-9);

    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var sample = draws.NextIndex(Samples);
        Span<double> greatest = stackalloc double[Samples];
        greatest.Fill(-1);
        var chosen = -1;
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (donor.IsOpen(edge))
            {
                var ofSite = factors[donor.Recipients[edge]];
                var odds = OddsOf(donor, edge);
                chosen = odds * ofSite[sample] > greatest[sample] ? edge : chosen;
                Raise(greatest, odds, ofSite);
            }
        }

        return chosen < 0
            ? Choice.None
            : new Choice(chosen, ShareWon(greatest, OddsOf(donor, chosen), factors[donor.Recipients[chosen]]));
    }

    public override double Priority(in DonorDay donor) => donor.BestOpen().Weight;

    private double OddsOf(in DonorDay donor, int edge) =>
        Odds(donor.Weights[edge]) * (donor.Recipients[edge] == donor.UsualSite ? usualFactor : 1);

    // Every site gets each quantile once, in an order of its own. A slight jitter keeps sites from ever tying.
    private static double[] Sample(SiteBelief belief, Draws draws)
    {
        var order = new double[Samples];
        var sampled = new double[Samples];
        for (var sample = 0; sample < Samples; sample++)
        {
            order[sample] = draws.Next();
            sampled[sample] = belief.Factor * Math.Exp((belief.Spread * Quantiles[sample]) + (1e-6 * draws.Next()));
        }

        Array.Sort(order, sampled);
        return sampled;
    }

    private static void Raise(Span<double> greatest, double odds, ReadOnlySpan<double> ofSite)
    {
        for (var first = 0; first < Samples; first += Vector<double>.Count)
        {
            var scores = odds * new Vector<double>(ofSite[first..]);
            Vector.MaxNative(scores, new Vector<double>(greatest[first..])).CopyTo(greatest[first..]);
        }
    }

    private static double ShareWon(ReadOnlySpan<double> greatest, double odds, ReadOnlySpan<double> ofSite)
    {
        var won = 0;
        for (var sample = 0; sample < Samples; sample++)
        {
            won += odds * ofSite[sample] == greatest[sample] ? 1 : 0;
        }

        return (double)won / Samples;
    }
}
