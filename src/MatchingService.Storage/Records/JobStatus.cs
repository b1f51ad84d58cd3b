namespace MatchingService.Storage.Records;

/// <summary>Where background work stands. Work that waits for a worker is <c>running</c>.</summary>
internal enum JobStatus
{
    Running,
    Completed,
    Failed,
}
