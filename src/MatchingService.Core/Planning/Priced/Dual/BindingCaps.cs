using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>The slots and daily limits that the donors could reach. The plan leaves the others out.</summary>
internal sealed class BindingCaps
{
    private readonly MatchingProblem problem;

    /// <summary>How many donors may be free on each day, and have somewhere to go.</summary>
    private readonly double[] donorsByDay;

    /// <summary>At [day × recipients + recipient].</summary>
    private readonly bool[] slotsBind = [];

    /// <summary>The most weight that any one date of each recipient could be sent.</summary>
    private readonly double[] greatestLoad;

    public BindingCaps(MatchingProblem problem)
    {
        this.problem = problem;
        var recipients = problem.Graph.RecipientCount;
        donorsByDay = new double[problem.Days];
        greatestLoad = new double[recipients];
        if (!problem.HasCaps)
        {
            return;
        }

        MeasureDemand();
        slotsBind = problem.Calendar is { } calendar
            ?
            [
                .. Enumerable
                    .Range(0, problem.Days * recipients)
                    .Select(cell => CanFill(calendar, cell / recipients, cell % recipients)),
            ]
            : [];
        AnyLimit = donorsByDay.Any(donors => donors > problem.DailyLimit);
        AnySlots = slotsBind.Contains(true);
    }

    public bool AnyLimit { get; }

    public bool AnySlots { get; }

    public bool Any => AnyLimit || AnySlots;

    /// <summary>
    /// w̄: the mean of the donors' best weights. A day's notifications are counted in this unit, so that every
    /// multiplier is a price of weight.
    /// </summary>
    public double NotificationWeight { get; private set; } = 1;

    public bool LimitBinds(int day) => donorsByDay[day] > problem.DailyLimit;

    public double MostNotifications(int day) => Math.Min(donorsByDay[day], problem.DailyLimit ?? double.MaxValue);

    public bool SlotsBind(int day, int recipient) => AnySlots && slotsBind[(day * greatestLoad.Length) + recipient];

    /// <summary>c_vd, in weight. It is an expectation where the date may be closed.</summary>
    public double Capacity(SlotCalendar calendar, int date, int recipient) =>
        calendar.Chance[calendar.At(date, recipient)]
        * Math.Min(calendar.WeightToFill(date, recipient), greatestLoad[recipient]);

    /// <summary>Whether a day has a date that could fill, and none that is sure to take everyone.</summary>
    private bool CanFill(SlotCalendar calendar, int day, int recipient)
    {
        var canFill = false;
        for (var date = day; date < day + calendar.VisitDays; date++)
        {
            var chance = calendar.UsableChance(day, date, recipient);
            var takesAll = calendar.WeightToFill(date, recipient) >= greatestLoad[recipient];
            if (takesAll && chance == 1)
            {
                return false;
            }

            canFill |= !takesAll && chance > 0;
        }

        return canFill;
    }

    /// <summary>Sets the greatest loads, w̄, and the donors of each day.</summary>
    private void MeasureDemand()
    {
        var graph = problem.Graph;
        var visitDays = problem.Calendar?.VisitDays ?? 1;

        // Donors whose days lie a whole step apart can be free together.
        var loadByPhase = new double[problem.DayStep * greatestLoad.Length];
        var bestWeights = 0.0;
        var donors = 0.0;
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] >= problem.Days || graph.Degree(donor) == 0)
            {
                continue;
            }

            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.StepOf(donor))
            {
                donorsByDay[day] += AnyMayOpen(donor, day) ? multiplicity : 0;
            }

            var loads = loadByPhase.AsSpan(problem.FirstDay[donor] % problem.DayStep * greatestLoad.Length);
            bestWeights += multiplicity * AddGreatestWeights(donor, multiplicity, loads);
            donors += multiplicity;
        }

        for (var cell = 0; cell < loadByPhase.Length; cell++)
        {
            ref var greatest = ref greatestLoad[cell % greatestLoad.Length];
            greatest = Math.Max(greatest, visitDays * loadByPhase[cell]);
        }

        NotificationWeight = bestWeights > 0 ? bestWeights / donors : 1;
    }

    private bool AnyMayOpen(int donor, int day)
    {
        var open = problem.ProbabilityOn(day);
        foreach (var recipient in problem.Graph.Recipients(donor))
        {
            if (open[recipient] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>The greatest of them.</returns>
    private double AddGreatestWeights(int donor, double multiplicity, Span<double> loads)
    {
        var graph = problem.Graph;
        var recipients = graph.Recipients(donor);
        var firstWeights = graph.Weights(donor, 0);
        var best = 0.0;
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            var weight = firstWeights[edge];
            for (var day = 1; graph.WeightsVaryByDay && day < problem.Days; day++)
            {
                weight = Math.Max(weight, graph.Weights(donor, day)[edge]);
            }

            loads[recipients[edge]] += multiplicity * weight;
            best = double.MaxNative(best, weight);
        }

        return best;
    }
}
