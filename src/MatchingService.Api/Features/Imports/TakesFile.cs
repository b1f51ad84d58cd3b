namespace MatchingService.Api.Features.Imports;

/// <summary>Marks a route that reads a file from the request itself.</summary>
internal sealed record TakesFile(string SampleCsv);
