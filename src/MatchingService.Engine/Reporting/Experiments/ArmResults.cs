using MatchingService.Core.Statistics;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>The notifications and actions of one group of an arm's donors on one day.</summary>
internal sealed record GroupCount(DateOnly Date, string Arm, bool ManyRecipients, int DonorGroup, Proportion Actions);

/// <summary>One arm's counts, on each day that the experiment ran.</summary>
internal sealed class ArmResults
{
    private readonly List<Day> days = [];

    public ArmResults(ExperimentArm arm, IEnumerable<DateOnly> dates, IEnumerable<GroupCount> counts)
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
    }

    public ExperimentArm Arm { get; }

    /// <summary>
    /// The notifications that the policy chose, over those that <c>rand</c> would have. NaN where nobody was due.
    /// </summary>
    public required double Reach { get; init; }

    public IReadOnlyList<Day> Days => days;

    public Proportion OneRecipient => Proportion.Sum(days.Select(day => day.OneRecipient));

    public Proportion ManyRecipients => Proportion.Sum(days.Select(day => day.ManyRecipients));

    public double ActionsPerShare => (OneRecipient + ManyRecipients).Successes / Arm.Share;

    public ArmReport ToReport(long donors, FairnessReport fairness) =>
        new(
            Arm.Name,
            Arm.Share,
            Arm.Policy,
            donors,
            ToRate(OneRecipient),
            ToRate(ManyRecipients),
            [
                .. days.Select(day => new ArmDay(
                    day.Date,
                    ToRate(day.OneRecipient),
                    ToRate(day.ManyRecipients),
                    ToRate(day.SoFar.Total)
                )),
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
