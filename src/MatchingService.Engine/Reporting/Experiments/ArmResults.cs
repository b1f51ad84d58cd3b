using MatchingService.Core.Statistics;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>The notifications and actions of one group of an arm's donors on one day.</summary>
internal sealed record GroupCount(DateOnly Date, string Arm, bool ManyRecipients, int DonorGroup, Proportion Actions);

/// <summary>
/// One arm's counts, on each day that the experiment ran. Comparisons may use only the mature days: a policy that waits
/// has younger notifications, whose actions are still to come.
/// </summary>
internal sealed class ArmResults
{
    private readonly List<Day> days = [];

    /// <param name="matureDays">How many of the first dates are past the attribution window.</param>
    public ArmResults(ExperimentArm arm, IEnumerable<DateOnly> dates, int matureDays, IEnumerable<GroupCount> counts)
    {
        Arm = arm;
        var byDay = counts.Where(count => count.Arm == arm.Name).ToLookup(count => (count.Date, count.ManyRecipients));
        var groups = new Dictionary<int, Proportion>();
        foreach (var date in dates)
        {
            foreach (var count in byDay[(date, true)])
            {
                groups[count.DonorGroup] = groups.GetValueOrDefault(count.DonorGroup) + count.Actions;
            }

            Proportion Total(bool many) => Proportion.Sum(byDay[(date, many)].Select(count => count.Actions));
            days.Add(new Day(date, Total(many: false), Total(many: true), GroupedRate.Of(groups.Values)));
        }

        MatureDays = days[..matureDays];
    }

    public ExperimentArm Arm { get; }

    /// <summary>
    /// The notifications that the policy chose on the mature days, over those that <c>rand</c> would have. NaN where
    /// nobody was due.
    /// </summary>
    public required double Reach { get; init; }

    /// <summary>The model of each day that ran.</summary>
    public required IReadOnlyList<DatedModel> Models { get; init; }

    public IReadOnlyList<string> ModelIds => [.. Models.Select(day => day.ModelId).Distinct()];

    /// <summary>The first day with another model than the day before; null where there is none.</summary>
    public DatedModel? FirstChange => Models.FirstOrDefault(day => day.ModelId != Models[0].ModelId);

    public IReadOnlyList<Day> MatureDays { get; }

    /// <summary>The +2R notifications of the mature days.</summary>
    public Proportion Mature => Proportion.Sum(MatureDays.Select(day => day.ManyRecipients));

    public double MatureActionsPerShare =>
        MatureDays.Sum(day => (day.OneRecipient + day.ManyRecipients).Successes) / Arm.Share;

    public ArmReport ToReport(long donors, FairnessReport fairness) =>
        new(
            Arm.Name,
            Arm.Share,
            Arm.Policy,
            ModelIds,
            donors,
            ToRate(Proportion.Sum(days.Select(day => day.OneRecipient))),
            ToRate(Proportion.Sum(days.Select(day => day.ManyRecipients))),
            ToRate(Mature),
            ToRate(Proportion.Sum(days.Skip(MatureDays.Count).Select(day => day.ManyRecipients))),
            [
                .. days.Select(
                    (day, index) =>
                        new ArmDay(
                            day.Date,
                            Pending: index >= MatureDays.Count,
                            ToRate(day.OneRecipient),
                            ToRate(day.ManyRecipients),
                            ToRate(day.SoFar.Total)
                        )
                ),
            ],
            fairness with
            {
                Policy = Arm.Policy,
            }
        );

    private static ActionRate ToRate(Proportion actions) =>
        new() { Notifications = actions.Trials, MeaningfulActions = actions.Successes };

    /// <param name="SoFar">The +2R notifications up to and including this day.</param>
    internal sealed record Day(DateOnly Date, Proportion OneRecipient, Proportion ManyRecipients, GroupedRate SoFar);
}

internal sealed record DatedModel(DateOnly Date, string ModelId);
