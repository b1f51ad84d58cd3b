using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using MatchingService.Engine.Models;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Models;

/// <summary>A model of the chance that a donor acts on a notification.</summary>
internal record ModelView
{
    public required string Id { get; init; }

    public string? Name { get; init; }

    public required ModelSource Source { get; init; }

    public string Description =>
        Source switch
        {
            ModelSource.Starter => StarterModel.Description,
            ModelSource.Trained => "Trained on this service's notifications and feedback.",
            _ =>
                "Uploaded as an ONNX file. GET /metrics/calibration shows how well it predicts, once it has been used.",
        };

    /// <summary>Whether it scores wherever a region or an arm names no model. Exactly one model is active.</summary>
    public required bool Active { get; init; }

    /// <summary>In the order of the file's columns.</summary>
    public required IReadOnlyList<string> Features { get; init; }

    public required int SizeBytes { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Null unless it was trained here.</summary>
    public TrainingReport? Report { get; init; }

    public static IQueryable<ModelView> Of(IQueryable<StoredModel> models, MatchingDb db)
    {
        var activations = ModelRegistry.NotRolledBack(db);
        return models.Select(model => new ModelView
        {
            Id = model.Id,
            Name = model.Name,
            Source = model.Source,
            Active = model.Id == activations.Select(activation => activation.ModelId).First(),
            Features = model.Features,
            SizeBytes = model.File.Length,
            CreatedAt = model.CreatedAt,
            Report = ReadReport(model.Report),
        });
    }

    public static Task<ModelView?> FindAsync(MatchingDb db, string id) =>
        Of(db.Models.Where(model => model.Id == id), db).SingleOrDefaultAsync();

    private static TrainingReport? ReadReport(string? json) =>
        json is null ? null : JsonSerializer.Deserialize<TrainingReport>(json, StoredJson.Options);
}

/// <summary>A model that was uploaded or activated, and what trying it out showed.</summary>
internal sealed record ModelUpload : ModelView
{
    [SetsRequiredMembers]
    public ModelUpload(ModelView view, IReadOnlyList<string> warnings)
        : base(view) => Warnings = warnings;

    /// <summary>Reasons to doubt the model, which do not bar it.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>A feature that the service works out for every edge.</summary>
/// <param name="Owner">Whether it describes the donor, the recipient or the two together.</param>
/// <param name="CanBeMissing">Whether a model must be ready to get NaN for it.</param>
internal sealed record FeatureView(string Name, FeatureOwner Owner, string Description, bool CanBeMissing)
{
    public static FeatureView Of(Feature feature) =>
        new(feature.Name, feature.Owner, feature.Description, feature.CanBeMissing);
}
