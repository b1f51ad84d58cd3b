using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Fairness;

/// <summary>What slots mean for fairness: they limit what a recipient is owed, and a full one is not judged.</summary>
internal static class FullRecipients
{
    /// <summary>A recipient is full when this share of its slots is filled.</summary>
    public const double FilledShare = 0.98;

    /// <summary>The problem in which nobody is owed more than its slots can take over the period.</summary>
    public static MatchingProblem WithOwedWithinSlots(this MatchingProblem problem) =>
        problem.Calendar is null
            ? problem
            : problem with
            {
                Normalization =
                [
                    .. problem.Normalization.Select(
                        (owed, recipient) => Math.Min(owed, problem.WeightOfAllSlots(recipient))
                    ),
                ],
            };

    /// <summary>Whether this much more weight would fill that share of a recipient's slots in the period.</summary>
    public static bool Fills(this MatchingProblem problem, int recipient, double weight, double share = FilledShare)
    {
        var allSlots = problem.WeightOfAllSlots(recipient);
        if (problem is { Calendar: { } calendar, SettledSlots: { } filled } && double.IsFinite(allSlots))
        {
            var room = calendar.WeightToFillBefore(calendar.Days, recipient);
            var lost = (problem.LostSlots?[recipient] ?? 0) / calendar.ShowRate;
            var settled = (filled[recipient] / calendar.ShowRate) + room + lost;
            if (settled > 0)
            {
                return lost + Math.Max(0, room - weight) <= (1 - share) * settled;
            }
        }

        return (problem.HeadStart?[recipient] ?? 0) + weight >= share * allSlots;
    }

    /// <summary>
    /// The weight that would have filled all of a recipient's slots in the period; infinite for no slots.
    /// </summary>
    public static double WeightOfAllSlots(this MatchingProblem problem, int recipient)
    {
        if (problem.Calendar is not { } calendar)
        {
            return double.PositiveInfinity;
        }

        var dates = Enumerable.Range(0, calendar.Dates).Select(date => calendar.At(date, recipient));
        var slotsAhead = dates.Any(at => calendar.Chance[at] > 0 && double.IsFinite(calendar.Room[at]));
        var lost = problem.LostSlots?[recipient] ?? 0;
        if (!slotsAhead && (problem.LostSlots is null || dates.Any(at => calendar.Chance[at] > 0)))
        {
            return double.PositiveInfinity;
        }

        return (problem.HeadStart?[recipient] ?? 0) + calendar.WeightToFill(recipient) + (lost / calendar.ShowRate);
    }
}
