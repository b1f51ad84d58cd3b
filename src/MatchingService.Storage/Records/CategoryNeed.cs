namespace MatchingService.Storage.Records;

/// <summary>
/// A category that an appeal's donors must have. It lists the spellings that count, so that SQL and C# need only compare
/// texts, and donors' categories stay as they were given.
/// </summary>
internal sealed record CategoryNeed(string Name, string Value, string[] Names, string[] Values);
