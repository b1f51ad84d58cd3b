namespace MatchingService.Core;

/// <summary>When a donor may be notified.</summary>
internal enum Timing
{
    /// <summary>On their first day and every K days after it.</summary>
    Fixed,

    /// <summary>On any day from their first, at least K days apart.</summary>
    Flexible,
}
