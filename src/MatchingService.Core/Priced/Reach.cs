namespace MatchingService.Core.Priced;

/// <summary>What each recipient could get with no rivals.</summary>
/// <param name="Most">No policy gives the recipient more expected weight over the days ahead.</param>
/// <param name="Handicap">The best weight of the recipient's donors over their weight to this recipient: about the price that wins them.</param>
internal sealed record Reach(double[] Most, double[] Handicap)
{
    public static Reach Of(Horizon horizon)
    {
        var (problem, graph, count) = (horizon.Problem, horizon.Problem.Graph, horizon.Recipients);
        var visits = MostVisits(horizon);
        var (most, rivals, best) = (new double[count], new double[count], new double[count]);
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] >= problem.Days)
            {
                continue;
            }

            var recipients = graph.Recipients(donor);
            var top = 0.0;
            best.AsSpan(0, recipients.Length).Clear();
            for (var day = 0; day < (graph.WeightsVaryByDay ? problem.Days : 1); day++)
            {
                var weights = graph.Weights(donor, day);
                for (var edge = 0; edge < weights.Length; edge++)
                {
                    (best[edge], top) = (
                        double.MaxNative(best[edge], weights[edge]),
                        double.MaxNative(top, weights[edge])
                    );
                }
            }

            for (var edge = 0; edge < recipients.Length; edge++)
            {
                var times =
                    (problem.Multiplicity?[donor] ?? 1) * visits[(problem.FirstDay[donor] * count) + recipients[edge]];
                most[recipients[edge]] += times * best[edge];
                rivals[recipients[edge]] += times * top;
            }
        }

        return new Reach(
            most,
            Vectors.Of(count, recipient => most[recipient] > 0 ? rivals[recipient] / most[recipient] : 1)
        );
    }

    /// <summary>At [day × recipients + recipient], how often a donor who is free from that day could be sent there.</summary>
    private static double[] MostVisits(Horizon horizon)
    {
        var (problem, count) = (horizon.Problem, horizon.Recipients);
        var visits = new double[(problem.Days + problem.K) * count];
        for (var cell = (problem.Days * count) - 1; cell >= 0; cell--)
        {
            var (open, skipped) = (problem.Probability[cell], visits[cell + (problem.DayStep * count)]);
            visits[cell] = (open * Math.Max(1 + visits[cell + (problem.K * count)], skipped)) + ((1 - open) * skipped);
        }

        return visits;
    }
}
