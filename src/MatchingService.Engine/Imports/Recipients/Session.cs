namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The part of a date that a row or an event is about.</summary>
/// <param name="Name">The same for the same session of a date.</param>
internal sealed record Session(string Name, bool IsExtra);
