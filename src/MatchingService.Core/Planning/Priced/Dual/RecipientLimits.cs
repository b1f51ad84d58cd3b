namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>What each recipient could get if no other competed for its donors.</summary>
/// <param name="MaxWeight">No policy gives the recipient a greater Y_v.</param>
/// <param name="BreakEvenPrice">
/// Its donors' best weights over their weights to it: about the price at which they would choose it.
/// </param>
internal sealed record RecipientLimits(double[] MaxWeight, double[] BreakEvenPrice)
{
    public static RecipientLimits Of(Horizon horizon)
    {
        var problem = horizon.Problem;
        var graph = problem.Graph;
        var count = horizon.Recipients;
        var maxNotifications = MaxNotifications(horizon);
        var maxWeight = new double[count];
        var bestAlternative = new double[count];
        var bestOfEdge = new double[count];
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] >= problem.Days)
            {
                continue;
            }

            var recipients = graph.Recipients(donor);
            var bestOfDonor = 0.0;
            bestOfEdge.AsSpan(0, recipients.Length).Clear();
            for (var day = 0; day < (graph.WeightsVaryByDay ? problem.Days : 1); day++)
            {
                var weights = graph.Weights(donor, day);
                for (var edge = 0; edge < weights.Length; edge++)
                {
                    bestOfEdge[edge] = double.MaxNative(bestOfEdge[edge], weights[edge]);
                    bestOfDonor = double.MaxNative(bestOfDonor, weights[edge]);
                }
            }

            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            var turns = problem.Cadences is null
                ? double.PositiveInfinity
                : ((problem.Days - 1 - problem.FirstDay[donor]) / problem.GapOf(donor)) + 1;
            for (var edge = 0; edge < recipients.Length; edge++)
            {
                var recipient = recipients[edge];
                var notifications =
                    multiplicity * Math.Min(turns, maxNotifications[(problem.FirstDay[donor] * count) + recipient]);
                maxWeight[recipient] += notifications * bestOfEdge[edge];
                bestAlternative[recipient] += notifications * bestOfDonor;
            }
        }

        var breakEven = Vectors.Of(count, recipient =>
            maxWeight[recipient] > 0 ? bestAlternative[recipient] / maxWeight[recipient] : 1
        );
        var withinSlots = Vectors.Of(count, recipient =>
            Math.Min(maxWeight[recipient], SlotWeight(horizon, recipient))
        );
        return new RecipientLimits(withinSlots, breakEven);
    }

    /// <summary>No policy sends a recipient more than its dates can take.</summary>
    private static double SlotWeight(Horizon horizon, int recipient) =>
        horizon.Problem.Calendar is { } calendar
            ? Enumerable.Range(0, calendar.Dates).Sum(date => horizon.Caps.Capacity(calendar, date, recipient))
            : double.PositiveInfinity;

    /// <summary>
    /// At [day × recipients + recipient], how often a donor who is free from that day can be sent there.
    /// </summary>
    private static double[] MaxNotifications(Horizon horizon)
    {
        var problem = horizon.Problem;
        var count = horizon.Recipients;
        var most = new double[(problem.Days + problem.K) * count];
        for (var cell = (problem.Days * count) - 1; cell >= 0; cell--)
        {
            var open = problem.Probability[cell];
            var ifNotified = 1 + most[cell + (problem.K * count)];
            var ifSkipped = most[cell + (problem.DayStep * count)];
            most[cell] = (open * Math.Max(ifNotified, ifSkipped)) + ((1 - open) * ifSkipped);
        }

        return most;
    }
}
