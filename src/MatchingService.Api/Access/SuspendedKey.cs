using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

/// <summary>Marks a request that was not authenticated only because its key is suspended.</summary>
internal sealed record SuspendedKey(string Id, Role Role)
{
    public string Refusal =>
        "This key is suspended, because the database was restored and the key may have been revoked since the backup. "
        + $"An admin confirms it with POST /keys/{Id}/confirm, or with 'matching keys confirm {Id}'.";
}
