using MatchingService.Engine.Snapshot;
using MatchingService.Scoring;

namespace MatchingService.Engine.Runs;

/// <summary>What a run says of the models that scored it.</summary>
internal static class ModelWarnings
{
    public static IEnumerable<string> Of(ArmModels models, DayOutcome outcome)
    {
        foreach (var (id, model, _) in models.Distinct)
        {
            if (model.Defect is { } defect)
            {
                yield return $"The weights of model '{id}' cannot be trusted, so roll it back or replace it. {defect}";
            }

            var which = models.SharedId is null ? $"Model '{id}': " : "";
            var weights = outcome
                .Picks.All()
                .Where(pick => models.IdOf(pick.Numbers.Arm) == id)
                .Select(pick => WeightRange.Of([pick.Numbers.Weight]));
            if (
                model.ProbeWeights.IsOneWeight
                && weights.Aggregate(WeightRange.Empty, (all, one) => all.Union(one)) is { IsOneWeight: true } range
            )
            {
                yield return which + range.OneWeightWarning;
            }

            if (model.FastPathWarning is { } disagreement)
            {
                yield return which + disagreement;
            }
        }

        if (outcome.Unscored.Warning is { } unscored)
        {
            yield return unscored;
        }
    }
}
