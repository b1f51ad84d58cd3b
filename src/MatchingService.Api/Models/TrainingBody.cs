using System.Text.Json;
using MatchingService.Api.Jobs;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Models;

/// <summary>What to train on. Every field may be left out.</summary>
/// <example>{"name": "from feedback"}</example>
internal sealed record TrainingBody
{
    public const int MostRows = 500_000;

    /// <summary>Your own label for the model.</summary>
    /// <example>March</example>
    public string? Name { get; init; }

    /// <summary>Features of the catalogue and attributes. The whole catalogue unless given.</summary>
    /// <example>["recentAction", "age", "distanceKm", "daysSinceNotified"]</example>
    public IReadOnlyList<string>? Features { get; init; }

    /// <summary>Learn from this region alone; from all unless given. The model serves every region either way.</summary>
    /// <example>default</example>
    public string? Region { get; init; }

    /// <summary>The first date of notification to learn from.</summary>
    /// <example>2020-01-01</example>
    public DateOnly? From { get; init; }

    /// <summary>The last date of notification to learn from.</summary>
    /// <example>2099-12-31</example>
    public DateOnly? To { get; init; }

    /// <summary>Folds of the cross-validation: 10 unless given, and from 2 to 20.</summary>
    /// <example>10</example>
    public int Folds { get; init; } = Trainer.DefaultFolds;

    /// <summary>False takes the paper's settings without trying simpler ones.</summary>
    public bool Sweep { get; init; } = true;

    /// <summary>Of more notifications than this, an even sample is taken: 500,000 unless given, and no more.</summary>
    /// <example>500000</example>
    public int MaxRows { get; init; } = MostRows;

    public static TrainingBody Of(Training training) =>
        JsonSerializer.Deserialize<TrainingBody>(training.Request ?? "{}", Json.Stored)!;

    public string ToJson() => JsonSerializer.Serialize(this, Json.Stored);

    public FieldErrors Validate() =>
        new FieldErrors()
            .Text("name", Name, StoredModel.MaxNameLength)
            .Require(
                Features is null || (Features.Count > 0 && !Features.Any(string.IsNullOrWhiteSpace)),
                "features",
                "must be one or more names"
            )
            .Dates(From, To)
            .Range("folds", Folds, 2, Trainer.MostFolds)
            .Range("maxRows", MaxRows, Trainer.FewestRows, MostRows);
}

/// <summary>A training job. The model that it makes is stored, and is never activated by itself.</summary>
/// <param name="Stage"><c>queued</c>, <c>read</c>, <c>fit</c> or <c>done</c>.</param>
/// <param name="Progress">The share done, from 0 to 1.</param>
/// <param name="ModelId">Once completed, the model. <c>GET /models/{id}</c> has its report.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record TrainingView(
    Guid Id,
    JobStatus Status,
    string? Stage,
    double Progress,
    TrainingBody Request,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    string? ModelId,
    string? Error
)
{
    public static TrainingView Of(Training row) =>
        new(
            row.Id,
            row.Status,
            row.Stage,
            row.Progress,
            TrainingBody.Of(row),
            row.StartedAt,
            row.FinishedAt,
            row.ModelId,
            row.Error
        );
}
