namespace MatchingService.Core.Learning;

/// <summary>How the chance of action falls with distance: by a steady decay, bent where a band has many actions.</summary>
/// <param name="Bends">What each band adds to the logarithm, at its middle.</param>
internal sealed record DistanceEffect(double DecayPerKm, double[] Bends)
{
    /// <summary>The prior where no history shows one. The chance halves at about 20 km.</summary>
    public const double UsualDecayPerKm = 0.035;

    private const double DecaySpreadPerKm = 0.05;
    private const double BendPriorActions = 300;

    // Of two sites that are otherwise alike, the nearer wins.
    private const double LeastDecayPerKm = 0.002;

    public static DistanceEffect Steady(double decayPerKm) => new(decayPerKm, new double[SiteCount.Bands]);

    public double OfBand(int band) => Math.Exp(Bends[band] - (DecayPerKm * SiteCount.MiddleOf(band)));

    /// <summary>It always falls with distance. Only ratios mean anything.</summary>
    public double At(double km)
    {
        double LogOf(int band) => Math.Log(OfBand(band));
        var tail = Math.Max(DecayPerKm, LeastDecayPerKm);
        var (from, log) = (SiteCount.MiddleOf(0), LogOf(0));
        for (var band = 1; band < Bends.Length && km > from; band++)
        {
            var to = SiteCount.MiddleOf(band);
            var decay = Math.Max(LeastDecayPerKm, (log - LogOf(band)) / (to - from));
            to = Math.Min(to, km);
            (from, log) = (to, log - (decay * (to - from)));
        }

        return Math.Exp(log - (tail * (km - from)));
    }

    /// <summary>A step of Newton's method for the decay, and the bends that are left.</summary>
    /// <param name="exposure">Each band's expected actions but for distance, up to a common factor.</param>
    public DistanceEffect Refit(double[] actions, double[] exposure, double priorDecayPerKm)
    {
        const double Precision = 1 / (DecaySpreadPerKm * DecaySpreadPerKm);
        var bands = Enumerable.Range(0, Bends.Length);
        double[] Expected(DistanceEffect effect)
        {
            var scale = actions.Sum() / bands.Sum(band => exposure[band] * effect.OfBand(band));
            return [.. bands.Select(band => scale * exposure[band] * effect.OfBand(band))];
        }

        var expected = Expected(Steady(DecayPerKm));
        var meanKm = bands.Sum(band => expected[band] * SiteCount.MiddleOf(band)) / actions.Sum();
        double Farther(int band) => SiteCount.MiddleOf(band) - meanKm;
        var gradient = (Precision * (priorDecayPerKm - DecayPerKm)) - bands.Sum(band => actions[band] * Farther(band));
        var curvature = Precision + bands.Sum(band => expected[band] * Farther(band) * Farther(band));
        var decay = DecayPerKm + Math.Clamp(gradient / curvature, -DecaySpreadPerKm, DecaySpreadPerKm);
        var bends = actions.Zip(Expected(Steady(decay)), (acted, steady) =>
            Math.Log((BendPriorActions + acted) / (BendPriorActions + steady))
        );
        return new(decay, [.. bends]);
    }
}
