using MatchingService.Core.Planning;

namespace MatchingService.Core.Priced;

/// <summary>A problem with what its forecasts say of each recipient over all the days ahead.</summary>
internal sealed class Horizon
{
    public Horizon(MatchingProblem problem)
    {
        Problem = problem;
        OpenShare = new double[problem.Graph.RecipientCount];
        for (var day = 0; day < problem.Days; day++)
        {
            var probability = problem.ProbabilityOn(day);
            for (var recipient = 0; recipient < OpenShare.Length; recipient++)
            {
                OpenShare[recipient] += probability[recipient];
            }
        }

        for (var recipient = 0; recipient < OpenShare.Length; recipient++)
        {
            OpenShare[recipient] /= Math.Max(1, problem.Days);
        }
    }

    public MatchingProblem Problem { get; }

    public int Recipients => OpenShare.Length;

    /// <summary>The share of days on which each recipient is expected to be open: exactly 1 for always, and 0 for never.</summary>
    public double[] OpenShare { get; }

    /// <summary>A tariff whose temperatures suit these prices, so that a dear recipient's donors are no harder to plan than others.</summary>
    public Tariff TariffFor(double[] prices, double sharpness) =>
        new(
            prices,
            [
                .. prices.Select(
                    (price, recipient) =>
                        OpenShare[recipient] > 0 ? Math.Max(1, Math.Abs(price) * OpenShare[recipient]) : 0
                ),
            ],
            sharpness
        );

    /// <summary>One τ for all of a planned donor's days.</summary>
    public double Temperature(Tariff tariff, int donor)
    {
        var graph = Problem.Graph;
        var temperature = 0.0;
        for (var day = 0; day < (graph.WeightsVaryByDay ? Problem.Days : 1); day++)
        {
            temperature = Math.Max(temperature, tariff.Temperature(graph.Recipients(donor), graph.Weights(donor, day)));
        }

        return temperature;
    }
}
