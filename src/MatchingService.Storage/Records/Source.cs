namespace MatchingService.Storage.Records;

/// <summary>Who said that a place is open or closed. No file undoes what an operator has closed, unless it says so.</summary>
internal enum Source
{
    /// <summary>A PUT.</summary>
    Operator,

    /// <summary>An imported table.</summary>
    List,
    Calendar,
}
