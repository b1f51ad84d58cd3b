using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Features.Imports;

/// <summary>Problem details for a file of which nothing was stored.</summary>
internal sealed record ImportRefusal : ImportReport
{
    [SetsRequiredMembers]
    public ImportRefusal(ImportReport report, string detail)
        : base(report) => Detail = detail;

    [JsonPropertyOrder(-1)]
    public string Title { get; } = "The file cannot be imported.";

    [JsonPropertyOrder(-1)]
    public int Status { get; } = StatusCodes.Status422UnprocessableEntity;

    [JsonPropertyOrder(-1)]
    public string Detail { get; }

    [JsonPropertyOrder(-1)]
    public ProblemCode Code { get; } = ProblemCode.Unusable;
}
