using NpgsqlTypes;

namespace MatchingService.Storage.Records;

/// <summary>The unsent notifications that one claim or one page gave out. They may have been sent, acked or not.</summary>
internal sealed class Handout
{
    public long Id { get; init; }
    public Guid BatchId { get; init; }

    /// <summary>See <see cref="RunIds.NumberOf"/>.</summary>
    public required NpgsqlRange<int>[] Numbers { get; init; }
}
