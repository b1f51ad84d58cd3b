using System.Security.Cryptography;
using System.Text.Json;
using MatchingService.Api.Http;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Features.Regions;

/// <summary>The version of a region that a PUT expects, so that it cannot undo a change that it has not seen.</summary>
internal sealed record RegionVersion
{
    /// <summary>
    /// The <c>ETag</c> from reading or saving the region. If its settings have changed since, nothing is stored.
    /// </summary>
    [FromHeader(Name = "If-Match")]
    public string? IfMatch { get; init; }

    /// <summary>With <c>*</c>, it creates the region and never replaces one.</summary>
    [FromHeader(Name = "If-None-Match")]
    public string? IfNoneMatch { get; init; }

    /// <summary>It covers only the settings, so neither a run, a new day nor a learnt rate changes it.</summary>
    public static EntityTagHeaderValue TagOf(Region region)
    {
        var settings = JsonSerializer.SerializeToUtf8Bytes<RegionBody>(
            RegionView.Of(region, DateTimeOffset.UnixEpoch, learntShowRate: 0),
            Json.Api
        );
        return new($"\"{Convert.ToHexStringLower(SHA256.HashData(settings), 0, 12)}\"");
    }

    /// <summary>A header that cannot be read must not pass for one that was left out.</summary>
    public FieldErrors Validate(FieldErrors errors)
    {
        const string cause = "must be * or an ETag, with its quotes";
        return errors
            .Require(IfMatch is null || TagsIn(IfMatch).Count > 0, "If-Match", cause)
            .Require(IfNoneMatch is null || TagsIn(IfNoneMatch).Count > 0, "If-None-Match", cause);
    }

    /// <param name="stored">Null where there is no such region.</param>
    /// <returns>Null where the PUT may go ahead.</returns>
    public ProblemHttpResult? Refuse(Region? stored)
    {
        bool Names(string header, bool strongly) =>
            stored is not null
            && TagsIn(header).Any(tag => tag.Equals(EntityTagHeaderValue.Any) || tag.Compare(TagOf(stored), strongly));

        var cause =
            IfMatch is not null && !Names(IfMatch, strongly: true)
                ? "The region is not as it was read. Read it again, and send your change with the new ETag."
            : IfNoneMatch is not null && Names(IfNoneMatch, strongly: false) ? "The region exists already."
            : null;
        return cause is null
            ? null
            : TypedResults.Problem(
                cause,
                statusCode: StatusCodes.Status412PreconditionFailed,
                title: "Nothing was stored."
            );
    }

    private static IList<EntityTagHeaderValue> TagsIn(string header) =>
        EntityTagHeaderValue.TryParseStrictList([header], out var tags) ? tags : [];
}
