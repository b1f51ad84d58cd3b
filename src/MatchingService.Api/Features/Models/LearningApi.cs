using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Models;

internal static class LearningApi
{
    /// <summary>Read whether the service learns on its own, and what it has done</summary>
    public static async Task<Ok<LearningView>> GetLearning(
        MatchingDb db,
        TrainingRows rows,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        var now = await clock.NowAsync(cancellation);
        var figures = await LearningFigures.ReadAsync(db, now, cancellation);
        var feedback = await rows.FeedbackAsync(LearningCheck.RangeAt(now), cancellation);
        return TypedResults.Ok(LearningView.Of(figures, feedback.Gaps));
    }

    /// <summary>Turn learning on or off</summary>
    /// <remarks>
    /// While it is on, the service trains with <c>if-better</c> after a day's run: first as soon as there is enough
    /// feedback, and then every <c>everyDays</c>. Activating or rolling back a model by hand turns it off.
    /// </remarks>
    public static async Task<Results<Ok<LearningView>, ValidationProblem>> PutLearning(
        Changes<LearningBody> body,
        MatchingDb db,
        TrainingRows rows,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (
            new FieldErrors().Range("everyDays", body.Over(null).EveryDays, 1, LearningState.MostEveryDays) is
            { Any: true } errors
        )
        {
            return errors.ToProblem();
        }

        await db.InTransactionAsync(async () =>
        {
            // Once this has answered that learning is off, no switch of its own follows.
            await db.LockAsync(AdvisoryLock.Models);
            return await ModelChange.SetLearningAsync(db, state => body.Over(LearningBody.Of(state)).ApplyTo(state));
        });
        return await GetLearning(db, rows, clock, cancellation);
    }
}
