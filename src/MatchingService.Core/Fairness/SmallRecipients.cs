namespace MatchingService.Core.Fairness;

/// <summary>
/// The recipients that are owed less than ten of the region's average notifications. A single notification swings such
/// a recipient's share by more than a tenth, so it says little about fairness. The report and the planner both ask
/// here.
/// </summary>
/// <param name="AverageWeight">The mean weight of the region's notifications.</param>
internal readonly record struct SmallRecipients(double AverageWeight)
{
    public const int Notifications = 10;

    /// <summary>The least that a recipient can be owed without being small.</summary>
    public double Threshold => Notifications * AverageWeight;

    /// <summary>
    /// From the total weight of a region's notifications, and their count. With none, nobody is small.
    /// </summary>
    public static SmallRecipients Given(double weight, double notifications) =>
        new(notifications > 0 ? weight / notifications : 0);

    /// <param name="owed">m_v: what <c>rand</c> would have matched to the recipient, times its priority.</param>
    public bool Includes(double owed) => owed < Threshold;
}
