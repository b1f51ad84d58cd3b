using MatchingService.Engine.Models;
using MatchingService.Scoring;

namespace MatchingService.Engine.Runs;

/// <summary>What a run says of the model that scored it.</summary>
internal static class ModelWarnings
{
    public static IEnumerable<string> Of(ActiveModel active, DayOutcome outcome)
    {
        var model = active.Model;
        if (model.Defect is { } defect)
        {
            yield return $"The weights of model '{active.Id}' cannot be trusted, so roll it back or replace it. "
                + defect;
        }

        if (outcome.Unscored.Warning is { } unscored)
        {
            yield return unscored;
        }

        if (
            model.ProbeWeights.IsOneWeight
            && WeightRange.Of([.. outcome.Picks.Select(pick => pick.Weight)]) is { IsOneWeight: true } range
        )
        {
            yield return range.OneWeightWarning;
        }

        if (model.FastPathWarning is { } disagreement)
        {
            yield return disagreement;
        }
    }
}
