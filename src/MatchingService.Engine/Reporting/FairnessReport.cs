using MatchingService.Core.Fairness;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>How evenly a region's recipients were served over some days.</summary>
/// <param name="Policy">The region's policy now.</param>
/// <param name="Proportionality">
/// The paper's Gamma: the least normalized weight over the greatest, of every recipient that is owed anything.
/// Null with no data.
/// </param>
/// <param name="Floor">The least normalized weight. Null with no data.</param>
/// <param name="Assessed">The same two figures over the assessed recipients. The target applies to these.</param>
/// <param name="Weight">
/// The expected number of meaningful actions, by the model. Failed and cancelled notifications are left out.
/// </param>
/// <param name="WeightVsRand">The weight over what <c>rand</c> would have had through the same losses.</param>
/// <param name="WeightVsMax">The weight over what <c>max</c> would have had through the same losses.</param>
/// <param name="Recipients">
/// Least served first. Those owed nothing come last, and count toward neither fairness figure.
/// </param>
/// <param name="ModelIds">
/// The models whose weights are added up here. Where there are several, the one that predicts more counts for more.
/// </param>
/// <param name="Target">That of the policies that were played on those days. A later change does not move it.</param>
/// <param name="Verdict">Null while no recipient is assessed.</param>
internal sealed record FairnessReport(
    string Region,
    DateOnly From,
    DateOnly To,
    PolicyChoice Policy,
    double? Proportionality,
    double? Floor,
    AssessedFairness Assessed,
    double Weight,
    double? WeightVsRand,
    double? WeightVsMax,
    IReadOnlyList<FairnessDay> Daily,
    IReadOnlyList<RecipientFairness> Recipients,
    IReadOnlyList<string> ModelIds,
    FairnessTarget Target,
    FairnessVerdict? Verdict
);

/// <summary>Fairness over the recipients whose standing is <c>assessed</c>.</summary>
/// <param name="Proportionality">
/// Their least normalized weight over their greatest, toward which an event with slots never counts. Null with none.
/// </param>
/// <param name="Floor">Their least normalized weight. Null with none.</param>
/// <param name="Recipients">How many they are.</param>
internal sealed record AssessedFairness(double? Proportionality, double? Floor, int Recipients)
{
    public static AssessedFairness Of(IReadOnlyCollection<Balance> assessed)
    {
        var score = FairnessScore.Of(
            [.. assessed.Select(balance => balance.Weight)],
            [.. assessed.Select(balance => balance.Owed)],
            [.. assessed.Select(balance => balance.IsDrive)]
        );
        return new AssessedFairness(score?.Proportionality, score?.Floor, assessed.Count(balance => balance.Owed > 0));
    }
}

/// <summary>One day of a fairness report.</summary>
/// <param name="Proportionality">From the report's first day up to this one.</param>
/// <param name="Floor">From the report's first day up to this one.</param>
/// <param name="Assessed">The same, over the recipients that the whole report assesses.</param>
/// <param name="Weight">This day's alone.</param>
/// <param name="Notifications">This day's alone.</param>
internal sealed record FairnessDay(
    DateOnly Date,
    double? Proportionality,
    double? Floor,
    AssessedFairness Assessed,
    double Weight,
    long Notifications
);

/// <summary>What one recipient got, against what it was owed.</summary>
/// <param name="Weight">Y_v: the weight matched to it, less what failed or was cancelled.</param>
/// <param name="Normalization">
/// m_v: what <c>rand</c> would have matched to it on the days it was open, times its priority on each. A cancellation
/// lowers it, and a failed send does not. It is never more than its slots can take.
/// </param>
/// <param name="Normalized">Y_v / m_v; null where m_v is 0.</param>
/// <param name="Notifications">Those matched, whatever became of them.</param>
/// <param name="Failed">Those of them that failed.</param>
/// <param name="Cancelled">Those of them that were cancelled.</param>
/// <param name="Price">
/// Its price in the latest <c>priced</c> plan. Above 1 means that the plan is steering donors toward it.
/// </param>
internal sealed record RecipientFairness(
    string Id,
    string? Name,
    double Weight,
    double Normalization,
    double? Normalized,
    long Notifications,
    long Failed,
    long Cancelled,
    long MeaningfulActions,
    double? Price,
    bool Retired,
    Standing Standing
);
