using MathNet.Numerics;

namespace MatchingService.Core.Learning;

/// <summary>
/// How much better or worse than its region's usual site each site does. Actions are taken as Poisson with the mean
/// notifications × lift(site) × effect(distance) × effect(age), and lifts as Gamma with the mean 1.
/// </summary>
/// <remarks>
/// The effect of distance keeps a site from looking worse for drawing donors from afar. The effect of age is free, so
/// sites are compared only on notifications of the same days. Actions that are still to come, a holiday or a broken
/// feed then give less evidence, and no false evidence.
/// </remarks>
internal sealed class SiteResponse
{
    private const double HalfLifeDays = 112;
    private const int Rounds = 25;
    private const double BandPriorActions = 1;

    private static readonly double[] PriorShapes = [.. Enumerable.Range(0, 17).Select(step => Math.Pow(2, step / 2.0))];

    private readonly double[] actions,
        expected;

    private readonly int[] triedDays;

    private double priorShape = SiteRecord.UsualPriorActions;
    private BandRecord[]? bands;

    private SiteResponse(int sites)
    {
        actions = new double[sites];
        expected = new double[sites];
        triedDays = new int[sites];
    }

    /// <param name="counts">Of one region.</param>
    public static SiteRecord[] Fit(int sites, IEnumerable<SiteCount> counts)
    {
        var response = new SiteResponse(sites);
        SiteCount[] faded = [.. counts.Where(count => count.Notifications > 0).Select(Fade)];
        if (faded.Any(count => count.Actions > 0))
        {
            response.FitEffects(faded);
        }

        return [.. Enumerable.Range(0, sites).Select(response.RecordOf)];
    }

    private static SiteCount Fade(SiteCount count)
    {
        var share = Math.Pow(0.5, count.AgeDays / HalfLifeDays);
        return count with { Notifications = share * count.Notifications, Actions = share * count.Actions };
    }

    private static double[] Totals(
        SiteCount[] counts,
        int length,
        Func<SiteCount, int> key,
        Func<SiteCount, double> value
    )
    {
        var totals = new double[length];
        foreach (var count in counts)
        {
            totals[key(count)] += value(count);
        }

        return totals;
    }

    private SiteRecord RecordOf(int site) =>
        new(actions[site], expected[site], priorShape) { Bands = bands, TriedDays = triedDays[site] };

    // Iterative proportional fitting: each effect in turn is set to its actions over what the other two expect.
    private void FitEffects(SiteCount[] counts)
    {
        var ages = counts.Max(count => count.AgeDays) + 1;
        var ageActions = Totals(counts, ages, count => count.AgeDays, count => count.Actions);
        var bandActions = Totals(counts, SiteCount.Bands, count => count.Band, count => count.Actions);
        Totals(counts, actions.Length, count => count.Site, count => count.Actions).CopyTo(actions, 0);
        foreach (var count in counts.Where(count => ageActions[count.AgeDays] > 0))
        {
            triedDays[count.Site] = Math.Max(triedDays[count.Site], count.AgeDays);
        }

        var lifts = Enumerable.Repeat(1.0, actions.Length).ToArray();
        var byBand = Enumerable.Repeat(1.0, SiteCount.Bands).ToArray();
        for (var round = 1; round <= Rounds; round++)
        {
            var ageExposure = Totals(
                counts,
                ages,
                count => count.AgeDays,
                count => count.Notifications * lifts[count.Site] * byBand[count.Band]
            );
            double[] byAge = [.. ageActions.Zip(ageExposure, (acted, exposure) => acted > 0 ? acted / exposure : 0)];

            var bandExposure = Totals(
                counts,
                SiteCount.Bands,
                count => count.Band,
                count => count.Notifications * lifts[count.Site] * byAge[count.AgeDays]
            );
            byBand =
            [
                .. bandActions.Zip(bandExposure, (acted, exposure) =>
                    (BandPriorActions + acted) / (BandPriorActions + exposure)
                ),
            ];

            Totals(
                    counts,
                    actions.Length,
                    count => count.Site,
                    count => count.Notifications * byBand[count.Band] * byAge[count.AgeDays]
                )
                .CopyTo(expected, 0);
            if (round % 5 == 0)
            {
                priorShape = PriorShapes.MaxBy(LogPosteriorOf);
            }

            // The counts fix only products of effects. Holding the mean lift at 1 settles the scale.
            var meanLift = Enumerable
                .Range(0, actions.Length)
                .Where(site => expected[site] > 0)
                .Average(site => RecordOf(site).Lift);
            lifts = [.. Enumerable.Range(0, actions.Length).Select(site => RecordOf(site).Lift / meanLift)];
        }

        bands =
        [
            .. byBand.Select((effect, band) => new BandRecord(SiteCount.MiddleOf(band), bandActions[band], effect)),
        ];
    }

    // The negative binomial likelihood of the sites' actions, and a log-normal prior around the usual shape.
    private double LogPosteriorOf(double shape)
    {
        var total = -Math.Pow(Math.Log(shape / SiteRecord.UsualPriorActions), 2) / 2;
        var ofPrior = (shape * Math.Log(shape)) - SpecialFunctions.GammaLn(shape);
        for (var site = 0; site < actions.Length; site++)
        {
            var posteriorShape = shape + actions[site];
            total +=
                ofPrior
                + SpecialFunctions.GammaLn(posteriorShape)
                - (posteriorShape * Math.Log(shape + expected[site]));
        }

        return total;
    }
}
