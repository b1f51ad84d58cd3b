using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>How evenly a region's recipients were served over some days.</summary>
/// <param name="Policy">The region's policy now, whose γ is the target.</param>
/// <param name="Proportionality">
/// The paper's Gamma: the least normalized weight over the greatest. Null with no data.
/// </param>
/// <param name="Floor">The least normalized weight. Null with no data.</param>
/// <param name="Weight">The expected number of meaningful actions, by the model.</param>
/// <param name="WeightVsRand">The weight over what <c>rand</c> would have matched.</param>
/// <param name="WeightVsMax">The weight over what <c>max</c> would have matched.</param>
/// <param name="Recipients">
/// Least served first. Those owed nothing come last, and count toward neither fairness figure.
/// </param>
internal sealed record FairnessReport(
    string Region,
    DateOnly From,
    DateOnly To,
    PolicyChoice Policy,
    double? Proportionality,
    double? Floor,
    double Weight,
    double? WeightVsRand,
    double? WeightVsMax,
    IReadOnlyList<FairnessDay> Daily,
    IReadOnlyList<RecipientFairness> Recipients
);

/// <summary>One day of a fairness report.</summary>
/// <param name="Proportionality">From the report's first day up to this one.</param>
/// <param name="Floor">From the report's first day up to this one.</param>
/// <param name="Weight">This day's alone.</param>
/// <param name="Notifications">This day's alone.</param>
internal sealed record FairnessDay(
    DateOnly Date,
    double? Proportionality,
    double? Floor,
    double Weight,
    long Notifications
);

/// <summary>What one recipient got, against what it was owed.</summary>
/// <param name="Weight">Y_v: the weight matched to it.</param>
/// <param name="Normalization">
/// m_v: what <c>rand</c> would have matched to it on the days it was open, times its priority.
/// </param>
/// <param name="Normalized">Y_v / m_v; null where m_v is 0.</param>
/// <param name="Notifications">Those matched, whatever became of them.</param>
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
    long MeaningfulActions,
    double? Price,
    bool Retired
);
