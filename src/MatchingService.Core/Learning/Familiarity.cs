namespace MatchingService.Core.Learning;

/// <summary>What a site is to a donor. Tallies store these numbers, and the feature of that name is one less.</summary>
internal enum Familiarity
{
    /// <summary>The donor has no usual site.</summary>
    Unknown,
    Strange,

    /// <summary>They have given there, but it is not their usual site.</summary>
    GaveHere,
    Usual,
}
