using MatchingService.Api.Http;
using MatchingService.Core.Learning;
using MatchingService.Engine.Models;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Models;

/// <summary>Whether the service learns on its own. A field that is left out keeps its value.</summary>
/// <example>{"enabled": true, "everyDays": 7}</example>
[ReadBackAs(typeof(LearningView))]
[KeepsWhatIsLeftOut]
internal record LearningBody
{
    /// <summary>Whether it trains, switches models and goes back by itself, and lets <c>max</c> try sites.</summary>
    public bool? Enabled { get; init; }

    /// <summary>The days from one training to the next, from 1 to 365; 7 at first.</summary>
    public int? EveryDays { get; init; }

    public static LearningBody Of(LearningState state) =>
        new() { Enabled = state.Enabled, EveryDays = state.EveryDays };

    public void ApplyTo(LearningState state)
    {
        state.Enabled = Enabled ?? false;
        state.EveryDays = EveryDays ?? LearningState.DefaultEveryDays;
    }
}

/// <summary>The settings of learning, and what it has done.</summary>
internal sealed record LearningView : LearningBody
{
    /// <summary>When the service last looked at whether to go back or to train. It does so after a run.</summary>
    public DateTimeOffset? CheckedAt { get; init; }

    /// <summary>Why that look started no training, although one was due.</summary>
    public string? WaitingFor { get; init; }

    /// <summary>
    /// The first run from then on starts a training. Null while learning is off, and before the first.
    /// </summary>
    public DateTimeOffset? NextTrainingAt { get; init; }

    /// <summary>The latest training that the service started by itself.</summary>
    public TrainingView? LastTraining { get; init; }

    /// <summary>How the active model does against the one before it. Null unless a training activated it.</summary>
    public ReviewedModel? Review { get; init; }

    /// <summary>The latest model that the service rolled back by itself.</summary>
    public ReviewedModel? LastRollback { get; init; }

    /// <summary>
    /// Days of the last year whose feedback seems to be missing. Nothing is learnt or judged on them.
    /// </summary>
    public required IReadOnlyList<FeedGap> FeedbackGaps { get; init; }

    public static LearningView Of(LearningFigures figures, IReadOnlyList<FeedGap> gaps)
    {
        var (state, training) = (figures.State, figures.LastTraining);
        return new()
        {
            Enabled = state.Enabled,
            EveryDays = state.EveryDays,
            CheckedAt = state.CheckedAt,
            WaitingFor = state.Enabled ? state.WaitingFor : null,
            NextTrainingAt = state.Enabled ? training?.StartedAt.AddDays(state.EveryDays) : null,
            LastTraining = training is null ? null : TrainingView.Of(training),
            Review = figures.Review,
            LastRollback = figures.LastRollback,
            FeedbackGaps = gaps,
        };
    }
}
