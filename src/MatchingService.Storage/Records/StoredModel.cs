using System.ComponentModel.DataAnnotations.Schema;
using System.Security.Cryptography;
using System.Text;
using MatchingService.Tables;

namespace MatchingService.Storage.Records;

/// <summary>An ONNX file in the registry. It never changes once stored.</summary>
internal sealed class StoredModel
{
    public const int MaxNameLength = 200;

    public required string Id { get; init; }

    public string? Name { get; init; }

    public ModelSource Source { get; init; }

    /// <summary>The features in the order of the file's inputs.</summary>
    public required string[] Features { get; init; }

    public required byte[] File { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    [Column(TypeName = "jsonb")]
    public string? Report { get; init; }

    /// <summary>An id made from the content, so that storing it twice gives one model.</summary>
    public static string IdOf(byte[] file, IEnumerable<string> labels) =>
        Convert.ToHexStringLower(
            SHA256.HashData([.. SHA256.HashData(file), .. Encoding.UTF8.GetBytes(string.Join('\n', labels))]),
            0,
            8
        );
}

/// <summary>Where a model came from.</summary>
internal enum ModelSource
{
    Starter,
    Uploaded,
    Trained,
}

/// <summary>One entry of the history of activations. The latest names the active model.</summary>
internal sealed class ModelActivation
{
    public long Id { get; init; }

    public required string ModelId { get; init; }

    public DateTimeOffset ActivatedAt { get; init; }

    public DateTimeOffset? RolledBackAt { get; set; }

    /// <summary>The training whose clear win it was. Null for an activation by hand.</summary>
    public Guid? TrainingId { get; init; }

    /// <summary>When the model was last set against the one before it.</summary>
    public DateTimeOffset? ReviewedAt { get; set; }

    /// <summary>What that showed.</summary>
    public string? Review { get; set; }

    /// <summary>Whether that review is why it was rolled back.</summary>
    public bool FailedReview { get; set; }
}
