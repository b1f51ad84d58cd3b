namespace MatchingService.Storage.Records;

/// <summary>
/// What in a list deferred a donor without an end. A later list ends it by a column that is at least as strong. The
/// stronger sorts first, here and as stored text.
/// </summary>
internal enum OpenDeferral
{
    /// <summary>A column about eligibility or deferral.</summary>
    Flag,

    /// <summary>A status. Its "active" may be about membership, so it does not overrule a flag.</summary>
    Status,
}
