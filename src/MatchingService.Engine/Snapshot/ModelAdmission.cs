using MatchingService.Core;
using MatchingService.Engine.Models;
using MatchingService.Scoring;
using MatchingService.Storage;

namespace MatchingService.Engine.Snapshot;

/// <summary>The checks that a model passes before it is stored or made active.</summary>
internal sealed class ModelAdmission(MatchingDb db, ModelRegistry models, ServiceClock clock)
{
    private const int MostNamed = 3;

    // Fewer edges than this may share a weight under any model.
    private const int FewestForOneWeight = 20;

    /// <returns>Reasons to doubt the model, which do not bar it.</returns>
    /// <exception cref="BadInputException">
    /// It has a defect, or gives no probability for a stored donor or recipient. The message names ids, so it is for an
    /// admin's eyes and must not be stored.
    /// </exception>
    public async Task<IReadOnlyList<string>> CheckAsync(ScoringModel model, CancellationToken cancellation)
    {
        if (model.Defect is { } defect)
        {
            throw new BadInputException(defect);
        }

        var trial = new ModelTrial(model, MostNamed);
        await trial.RunAsync(db, models, regionId: null, await clock.NowAsync(cancellation), cancellation);
        RefuseUnscored(trial);
        return [.. Warnings(model, trial.Weights)];
    }

    private static void RefuseUnscored(ModelTrial trial)
    {
        var recipients = trial
            .UnscoredRecipients.Take(MostNamed)
            .Select(one => $"recipient '{one.RecipientId}' ({string.Join(", ", one.Features)})");
        var named = recipients.Concat(trial.FirstUnscoredDonors().Select(Describe)).ToList();
        if (named.Count == 0)
        {
            return;
        }

        var all =
            trial.UnscoredDonorCount > MostNamed
                ? FormattableString.Invariant($" In all, {trial.UnscoredDonorCount:N0} donors are affected.")
                : "";
        throw new BadInputException(
            $"The model's output is outside [0, 1] for the stored values of {string.Join("; ", named)}.{all} "
                + "Correct those values, or export a model that gives a probability for them."
        );
    }

    private static string Describe(UnscoredDonor donor)
    {
        var edge = donor.RecipientId is null ? "" : $" with recipient '{donor.RecipientId}'";
        return $"donor '{donor.DonorId}'{edge} ({string.Join(", ", donor.Features)})";
    }

    private static IEnumerable<string> Warnings(ScoringModel model, WeightRange stored)
    {
        if (stored.IsOneWeight && model.ProbeWeights.IsOneWeight)
        {
            yield return stored.OneWeightWarning;
        }
        else if (stored is { IsOneWeight: true, Count: >= FewestForOneWeight })
        {
            yield return $"{stored.OneWeightWarning} The stored donors and recipients may lack its features.";
        }
        else if (stored.Count == 0 && model.ProbeWeights.IsOneWeight)
        {
            yield return model.ProbeWeights.OneWeightWarning;
        }

        foreach (var renamed in model.RenamedColumns)
        {
            yield return renamed;
        }

        if (model.FastPath is null)
        {
            yield return model.FastPathWarning
                ?? "The fast path covers only plain tree ensembles, so ONNX Runtime will score this model, "
                    + "which is slower.";
        }
    }
}
