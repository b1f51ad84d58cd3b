using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>What to train on. Every field may be left out.</summary>
/// <example>{"name": "from feedback"}</example>
internal sealed record TrainingBody
{
    public const int MostRows = LearningRules.MostRowsToTrain;

    /// <summary>Your own label for the model.</summary>
    /// <example>March</example>
    public string? Name { get; init; }

    /// <summary>Features of the catalogue and attributes. The whole catalogue unless given.</summary>
    /// <example>["recentAction", "age", "distanceKm", "daysSinceNotified"]</example>
    public IReadOnlyList<string>? Features { get; init; }

    /// <summary>
    /// Learn from this region alone; from all unless given. The model serves every region either way.
    /// </summary>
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

    /// <summary><c>if-better</c> makes the model active on a clear win. <c>never</c> unless given.</summary>
    /// <example>never</example>
    public ActivationRule Activate { get; init; }

    public static TrainingBody Of(Training training) =>
        JsonSerializer.Deserialize<TrainingBody>(training.Request ?? "{}", StoredJson.Options)!;

    public string ToJson() => JsonSerializer.Serialize(this, StoredJson.Options);
}

/// <summary>When a training makes its model the active one.</summary>
internal enum ActivationRule
{
    Never,

    [JsonStringEnumMemberName("if-better")]
    IfBetter,
}
