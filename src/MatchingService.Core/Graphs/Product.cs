namespace MatchingService.Core.Graphs;

/// <summary>What a donor gives: whole blood, plasma or platelets.</summary>
// The numbers are stored, so they never change.
internal enum Product : short
{
    Whole = 0,
    Plasma = 1,
    Platelets = 2,
}
