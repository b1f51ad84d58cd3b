using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>The policy that one arm plays today, and the plan behind it.</summary>
internal sealed record ArmPlan(Policy Policy, PlanSummary? Summary = null)
{
    /// <summary>Days since the plan was made.</summary>
    public int Day { get; init; }

    /// <summary>Each planned donor's place among the pre-matches.</summary>
    public IReadOnlyDictionary<string, int>? DonorIndex { get; init; }

    /// <summary>What to keep for tomorrow; null for nothing.</summary>
    public StoredPlan? Stored { get; init; }

    /// <summary>The pre-matches of a plan made today.</summary>
    public IReadOnlyList<PlannedDonor> NewDonors { get; init; } = [];

    /// <summary>A plan made today. A fallback is not kept, so that tomorrow tries again.</summary>
    public static ArmPlan Of(Plan plan, double gamma, UpcomingDonors donors, int arm, HeldPrices? held = null)
    {
        var day = donors.Day;
        var report = plan.Report!;
        var solved = report.Status != PlanStatus.Fallback;
        double? Figure(double value) => solved && double.IsFinite(value) ? value : null;
        var summary = new PlanSummary(
            report.Status,
            day.Date,
            day.Date.AddDays(solved ? donors.Days - 1 : 0),
            gamma,
            Figure(report.Objective),
            Figure(report.Bound),
            Figure(report.WorstViolation),
            Array.ConvertAll(report.Binding, recipient => day.Recipients[recipient].Id),
            report.Alpha,
            donors.Sampled,
            donors.Donors.Count,
            Math.Round(report.Seconds, 3),
            report.Warnings,
            report.LimitPrices?[0]
        );
        return new ArmPlan(plan.Policy, summary)
        {
            Stored = !solved
                ? null
                : new StoredPlan
                {
                    RegionId = day.Region.Id,
                    ExperimentId = day.Experiment?.Id,
                    Arm = day.Arms[arm].Name,
                    Assumptions = PlanAssumptions.Of(day, arm),
                    RecipientIds = Array.ConvertAll(day.Recipients, recipient => recipient.Id),
                    Prices = report.Prices,
                    SlotPrices = report.SlotPrices is { } slotPrices ? [.. BindingSlots(day, slotPrices)] : null,
                    Availability =
                        held is not null ? AssumedAvailability.Of(day, held.Until.DayNumber - day.Date.DayNumber + 1)
                        : plan.PreMatches is not null ? AssumedAvailability.Of(day, donors.Days)
                        : null,
                    Held = held,
                    Summary = summary,
                },
        };
    }

    public int IndexOf(string donorId) =>
        DonorIndex?.GetValueOrDefault(donorId, DonorDay.Unplanned) ?? DonorDay.Unplanned;

    private static IEnumerable<SlotPrice> BindingSlots(RegionDay day, double[] prices)
    {
        foreach (var (at, planned) in prices.Index().Where(slot => slot.Item > 0))
        {
            // The plan prices a predicted slot, and a real one holds 1 / yield of those.
            var (offset, recipient) = Math.DivRem(at, day.Recipients.Length);
            var date = day.Visits.Window.From.AddDays(offset);
            if (Math.Round(planned / day.Visits.FillOn(recipient, date).Yield, 3) is > 0 and var price)
            {
                yield return new SlotPrice(day.Recipients[recipient].Id, date, price);
            }
        }
    }
}
