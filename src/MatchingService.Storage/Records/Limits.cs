namespace MatchingService.Storage.Records;

/// <summary>What any record may hold, whether it comes through a route or in a file.</summary>
internal static class Limits
{
    public const int MaxIdLength = 200;
    public const int MaxAttributes = 100;
    public const int MaxCategoryLength = 200;

    /// <summary>The most records that one call writes.</summary>
    public const int MaxBatchSize = 10_000;

    /// <summary>Why a text cannot be an id, or null where it can.</summary>
    public static string? IdFault(ReadOnlySpan<char> id) =>
        id switch
        {
            { Length: 0 or > MaxIdLength } => $"must have 1 to {MaxIdLength} characters",
            "." or ".." => "must not be \".\" or \"..\", which no URL can address",
            _ when id.Trim().Length != id.Length => "must not start or end with white space",
            _ when id.ContainsAnyInRange('\0', '\x1f') => "must not hold control characters",
            _ => null,
        };
}
