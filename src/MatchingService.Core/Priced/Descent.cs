namespace MatchingService.Core.Priced;

/// <summary>Minimises the smoothed dual at one sharpness, by damped Newton steps.</summary>
internal sealed class Descent
{
    private const int MostHalvings = 8;

    /// <summary>How many τ a first step may move a score by.</summary>
    private const double FirstStride = 4;

    /// <summary>The quadrature's error for each notification, in units of τ. A rise below it says nothing.</summary>
    private const double Noise = 1e-5;

    private readonly Market market;
    private readonly Band band;
    private readonly Budget budget;
    private readonly double[] strides;
    private double marketValue;

    public Descent(Horizon horizon, Market market, Band band, Budget budget, double[] premiums, double sharpness)
    {
        (this.market, this.band, this.budget, Premiums) = (market, band, budget, premiums);
        Tariff = horizon.TariffFor(Prices(premiums), sharpness);
        strides = Vectors.Of(premiums.Length, recipient =>
            FirstStride * Math.Max(Tariff.Scales[recipient], band.Goal.Reach.Handicap[recipient]) / sharpness
        );
        MoveTo(premiums);
    }

    public double[] Premiums { get; private set; }

    /// <summary>The tariff at <see cref="Premiums"/>. It is always the one that the market last evaluated.</summary>
    public Tariff Tariff { get; private set; }

    public static double[] Prices(double[] premiums) =>
        Vectors.Of(premiums.Length, recipient => 1 + premiums[recipient]);

    /// <summary>Steps until every row in play is within <paramref name="tolerance"/> of its target, and H stands as still.</summary>
    /// <returns>The worst miss that is left.</returns>
    public double Run(double tolerance, int mostSteps)
    {
        NewtonStep? earlier = null;
        for (var steps = 0; ; steps++)
        {
            var drift = band.Reanchor(Premiums, market.Weights);
            var model = new NewtonStep(market, band, Premiums);
            var miss = Math.Max(drift, model.Misses.Max(Math.Abs));
            if (miss <= tolerance || steps == mostSteps || budget.IsSpent)
            {
                return miss;
            }

            // Two Newton steps that crept down a valley are followed by a leap along it.
            var leap = steps % 2 == 0 && earlier is not null ? model.LeapFrom(earlier) : null;
            earlier = steps % 2 == 0 ? model : earlier;
            Take(model, leap ?? model.Solve(strides), adaptStrides: leap is null);
        }
    }

    private void Take(NewtonStep model, double[] step, bool adaptStrides)
    {
        var (start, before) = (Premiums, marketValue + band.Value(Premiums));
        var slope = Vectors.Dot(step, model.Gradient);
        var noise = Noise * Math.Abs(marketValue) / Tariff.Sharpness;
        for (var (length, tries) = (1.0, 0); ; tries++)
        {
            MoveTo(Vectors.Of(start.Length, recipient => start[recipient] + (length * step[recipient])));
            var rise = marketValue + band.Value(Premiums) - before;
            var accepted = rise <= (0.01 * length * slope) + noise || tries == MostHalvings;
            if (tries == 0 && adaptStrides)
            {
                AdaptStrides(model.Misses, step, accepted);
            }

            if (accepted)
            {
                return;
            }

            length *= Math.Clamp(-slope * length / (2 * (rise - (slope * length))), 0.1, 0.5);
        }
    }

    /// <summary>A recipient whose miss the full step hardly touched gets a longer stride, and one that it overshot a shorter.</summary>
    private void AdaptStrides(double[] before, double[] step, bool accepted)
    {
        var after = new NewtonStep(market, band, Premiums).Misses;
        for (var recipient = 0; recipient < step.Length; recipient++)
        {
            var (left, moved) = (
                before[recipient] == 0 ? 0 : after[recipient] / before[recipient],
                Math.Abs(step[recipient])
            );
            if (left < -0.5 && step[recipient] * before[recipient] < 0)
            {
                strides[recipient] = Math.Clamp(moved / 2, strides[recipient] / 4, strides[recipient]);
            }
            else if (accepted && (left > 0.25 || step[recipient] * before[recipient] > 0))
            {
                strides[recipient] = Math.Max(strides[recipient], Math.Min(4 * moved, 3 * strides[recipient]));
            }
        }
    }

    private void MoveTo(double[] premiums)
    {
        budget.Spend();
        (Premiums, Tariff) = (premiums, Tariff with { Prices = Prices(premiums) });
        marketValue = market.Evaluate(Tariff);
    }
}
