using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Http;

/// <summary>How much to claim, and for how long.</summary>
/// <example>{"limit": 100, "leaseSeconds": 300}</example>
internal sealed record ClaimBody
{
    /// <summary>100 unless given, and at most 10,000.</summary>
    public int Limit { get; init; } = 100;

    /// <summary>300 unless given, and at most a day.</summary>
    public int LeaseSeconds { get; init; } = 300;

    /// <summary>Only this region's; all unless given.</summary>
    public string? Region { get; init; }

    public Task<FieldErrors> ValidateAsync(MatchingDb db) =>
        new FieldErrors()
            .Range("limit", Limit, 1, Limits.MaxBatchSize)
            .Range("leaseSeconds", LeaseSeconds, 1, 86_400)
            .RegionAsync(db, Region);
}
