namespace MatchingService.Core.Learning;

/// <summary>The site that a donor made their own, among those in their range.</summary>
/// <param name="Chosen">A position in the other two.</param>
internal readonly record struct SiteChoice(int Chosen, int[] Sites, double[] DistancesKm);

/// <summary>
/// Fits how donors pick their usual site: each with a chance in proportion to draw(site) × exp(−decay × km).
/// </summary>
internal sealed class ChoiceFit
{
    private const int Rounds = 16;
    private const double PriorChoices = 2;
    private const double SteepestChoicePerKm = 5;

    private readonly IReadOnlyList<SiteChoice> choices;
    private readonly double[] draws,
        chosen;
    private double decayPerKm;

    public ChoiceFit(int sites, IReadOnlyList<SiteChoice> choices)
    {
        this.choices = choices;
        draws = [.. Enumerable.Repeat(1.0, sites)];
        chosen = new double[sites];
        foreach (var choice in choices)
        {
            chosen[choice.Sites[choice.Chosen]]++;
        }

        for (var round = 0; round < Rounds; round++)
        {
            // Until the decay is about right, a site would look popular for lying among many homes.
            Improve(fitsDraws: round >= Rounds / 3);
        }
    }

    /// <param name="known">The id of each site whose draw means something, by its position.</param>
    public SiteChoices Of(IReadOnlyDictionary<int, string> known)
    {
        var middle = Math.Exp(known.Keys.Select(site => Math.Log(draws[site])).DefaultIfEmpty().Average());
        return new(
            known.ToDictionary(site => site.Value, site => draws[site.Key] / middle),
            decayPerKm,
            choices.Average(choice => choice.DistancesKm[choice.Chosen])
        );
    }

    // A step of Newton's method for the decay, and each draw's choices over those that were expected.
    private void Improve(bool fitsDraws)
    {
        var expected = new double[draws.Length];
        var pulls = new double[draws.Length];
        var (gradient, curvature) = (0.0, 1.0);
        foreach (var (edge, sites, distancesKm) in choices)
        {
            var (total, km, squares) = (0.0, 0.0, 0.0);
            for (var other = 0; other < sites.Length; other++)
            {
                var farther = distancesKm[other] - distancesKm[edge];
                var pull = pulls[other] = draws[sites[other]] * Math.Exp(Math.Min(50, -decayPerKm * farther));
                (total, km, squares) = (total + pull, km + (pull * farther), squares + (pull * farther * farther));
            }

            gradient += km / total;
            curvature += (squares / total) - (km * km / total / total);
            for (var other = 0; other < sites.Length; other++)
            {
                expected[sites[other]] += pulls[other] / total;
            }
        }

        decayPerKm = Math.Clamp(decayPerKm + (gradient / curvature), decayPerKm / 2, SteepestChoicePerKm);
        for (var site = 0; fitsDraws && site < draws.Length; site++)
        {
            draws[site] = (PriorChoices + chosen[site]) / (PriorChoices + (expected[site] / draws[site]));
        }
    }
}
