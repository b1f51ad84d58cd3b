using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Http;

/// <summary>The version of a record that a PUT expects, so that it cannot undo a change that it has not seen.</summary>
internal sealed record ExpectedVersion
{
    /// <summary>The <c>ETag</c> from reading the record. If it has changed since, nothing is stored.</summary>
    [FromHeader(Name = "If-Match")]
    public string? IfMatch { get; init; }

    /// <summary>With <c>*</c>, it creates the record and never replaces one.</summary>
    [FromHeader(Name = "If-None-Match")]
    public string? IfNoneMatch { get; init; }

    /// <param name="settings">What a PUT can change. It is taken as <typeparamref name="T"/>, without what a view adds.</param>
    public static EntityTagHeaderValue TagOf<T>(T settings)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(settings, Json.Api);
        return new($"\"{Convert.ToHexStringLower(SHA256.HashData(json), 0, 12)}\"");
    }

    /// <summary>A header that cannot be read must not pass for one that was left out.</summary>
    public FieldErrors Validate(FieldErrors errors)
    {
        const string cause = "must be * or an ETag, with its quotes";
        return errors
            .Require(IfMatch is null || TagsIn(IfMatch).Count > 0, "If-Match", cause)
            .Require(IfNoneMatch is null || TagsIn(IfNoneMatch).Count > 0, "If-None-Match", cause);
    }

    /// <summary>Ask under the record's lock, so that of two PUTs that expect one version only the first is stored.</summary>
    /// <param name="stored">Null where there is no such record.</param>
    /// <returns>Null where the PUT may go ahead.</returns>
    public ProblemHttpResult? Refuse(string noun, EntityTagHeaderValue? stored)
    {
        bool Names(string header, bool strongly) =>
            stored is not null
            && TagsIn(header).Any(tag => tag.Equals(EntityTagHeaderValue.Any) || tag.Compare(stored, strongly));

        if (IfMatch is not null && !Names(IfMatch, strongly: true))
        {
            var cause = $"The {noun} is not as it was read. Read it again, and send your change with the new ETag.";
            return Refusal(cause, ProblemCode.Changed, "If-Match");
        }

        return IfNoneMatch is not null && Names(IfNoneMatch, strongly: false)
            ? Refusal($"The {noun} exists already.", ProblemCode.Exists, "If-None-Match")
            : null;
    }

    private static ProblemHttpResult Refusal(string cause, ProblemCode code, string header) =>
        TypedResults.Problem(
            new ProblemDetails
            {
                Status = StatusCodes.Status412PreconditionFailed,
                Title = "Nothing was stored.",
                Detail = cause,
            }.With(code, header)
        );

    private static IList<EntityTagHeaderValue> TagsIn(string header) =>
        EntityTagHeaderValue.TryParseStrictList([header], out var tags) ? tags : [];
}
