using System.Text.Json;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

internal static class UnseenDays
{
    /// <summary>The first date of notification that a stored model cannot have been fitted to.</summary>
    /// <param name="rows">Those on which it is to be judged.</param>
    public static async Task<DateOnly> FirstAsync(
        MatchingDb db,
        string modelId,
        TrainingTable rows,
        CancellationToken cancellation
    )
    {
        var model = await db
            .Models.Where(stored => stored.Id == modelId)
            .Select(stored => new
            {
                stored.Source,
                stored.CreatedAt,
                stored.Report,
            })
            .SingleAsync(cancellation);
        var afterCreation = DateOnly.FromDateTime(model.CreatedAt.UtcDateTime).AddDays(1);
        var laterActions = rows.Days!.Where((day, row) => day >= afterCreation && rows.Labels[row] == 1).Count();
        return model.Source switch
        {
            ModelSource.Trained => JsonSerializer
                .Deserialize<TrainingReport>(model.Report!, StoredJson.Options)!
                .Holdout?.From
                ?? afterCreation,
            ModelSource.Uploaded when laterActions >= Challenge.FewestOfEachOutcome => afterCreation,

            // Nothing says what an upload was fitted to. Any rows that it has seen can only favour it.
            _ => DateOnly.MinValue,
        };
    }
}
