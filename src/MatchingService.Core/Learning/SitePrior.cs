using MathNet.Numerics;

namespace MatchingService.Core.Learning;

/// <summary>The Gamma prior of the sites' lifts. Feedback decides how alike they are, and how far to trust their draws.</summary>
/// <param name="Shape">How many actions it counts as.</param>
/// <param name="Trust">The power to which the history's lifts are raised.</param>
/// <param name="LogLifts">The history's, by site; null for a site that it does not know.</param>
internal sealed record SitePrior(double Shape, double Trust, double?[] LogLifts)
{
    // A history has already told the sites apart, so less is left for their own feedback to say.
    private const double ShapeAfterHistory = 12;
    private const double TrustSpread = 0.6;

    private static readonly double[] Shapes = [.. Enumerable.Range(0, 17).Select(step => Math.Pow(2, step / 2.0))];
    private static readonly double[] Trusts = [.. Enumerable.Range(0, 13).Select(step => step / 4.0)];

    private bool HasHistory { get; } = Array.Exists(LogLifts, log => log is not null);

    private double FirstShape => HasHistory ? ShapeAfterHistory : SiteRecord.UsualPriorActions;

    public static SitePrior Of(double?[] logLifts)
    {
        var prior = new SitePrior(0, 1, logLifts);
        return prior with { Shape = prior.FirstShape };
    }

    public SiteRecord RecordOf(int site, double actions, double expected) =>
        LogLifts[site] is { } log
            ? new(actions, expected, Shape) { PriorLift = Math.Exp(Trust * log) }
            : new(actions, expected, HasHistory ? SiteRecord.UsualPriorActions : Shape);

    public SitePrior Refit(double[] actions, double[] expected)
    {
        SitePrior Likeliest(IEnumerable<SitePrior> priors) => priors.MaxBy(one => one.LogPosterior(actions, expected))!;
        var best = HasHistory ? Likeliest(Trusts.Select(trust => this with { Trust = trust })) : this;
        return Likeliest(Shapes.Select(shape => best with { Shape = shape }));
    }

    // The negative binomial likelihood of the sites' actions, under a normal prior on the trust and the shape's logarithm.
    private double LogPosterior(double[] actions, double[] expected)
    {
        var total = -(Math.Pow(Math.Log(Shape / FirstShape), 2) + Math.Pow((Trust - 1) / TrustSpread, 2)) / 2;
        for (var site = 0; site < actions.Length; site++)
        {
            var record = RecordOf(site, actions[site], expected[site]);
            var (shape, rate) = (record.PriorActions, record.PriorActions / (record.PriorLift ?? 1));
            total +=
                (shape * Math.Log(rate))
                - SpecialFunctions.GammaLn(shape)
                + SpecialFunctions.GammaLn(shape + actions[site])
                - ((shape + actions[site]) * Math.Log(rate + expected[site]));
        }

        return total;
    }
}
