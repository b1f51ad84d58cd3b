namespace MatchingService.Storage.Records;

internal enum Role
{
    /// <summary>Aggregates and metrics, and no donor data.</summary>
    Viewer,

    /// <summary>Matching, notifications, feedback, donors, recipients and availability.</summary>
    Pipeline,

    /// <summary>Everything.</summary>
    Admin,
}
