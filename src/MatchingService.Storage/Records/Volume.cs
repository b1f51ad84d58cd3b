namespace MatchingService.Storage.Records;

/// <summary>How many of the due donors a day notifies.</summary>
internal enum Volume
{
    All,

    /// <summary>Only as many of each blood group as keep its stock at the target.</summary>
    Needed,
}
