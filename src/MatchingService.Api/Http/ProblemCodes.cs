using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Http;

/// <summary>What kind of problem it is. Unlike its wording, this never changes.</summary>
internal enum ProblemCode
{
    Invalid,
    Unauthorized,
    Forbidden,

    [JsonStringEnumMemberName("notFound")]
    NotFound,
    Conflict,
    Changed,
    Exists,

    [JsonStringEnumMemberName("moreThanConfirmed")]
    MoreThanConfirmed,

    [JsonStringEnumMemberName("otherDay")]
    OtherDay,

    [JsonStringEnumMemberName("tooLarge")]
    TooLarge,
    Unusable,

    [JsonStringEnumMemberName("tooManyRequests")]
    TooManyRequests,
    Unavailable,
    Failed,
}

/// <summary>Gives each problem its <c>code</c> and <c>fields</c> as it is written, so that none can lack them.</summary>
internal static class ProblemCodes
{
    public const string Code = "code",
        Fields = "fields";

    /// <summary>For a problem that says more than its status does.</summary>
    public static ProblemDetails With(this ProblemDetails problem, ProblemCode code, params string[] fields)
    {
        problem.Extensions[Code] = code;
        problem.Extensions[Fields] = fields;
        return problem;
    }

    public static void AddToEach(JsonTypeInfo type)
    {
        if (type.Type.IsAssignableTo(typeof(ProblemDetails)))
        {
            type.OnSerializing = value =>
            {
                var problem = (ProblemDetails)value;
                string[] refused = [.. (problem as HttpValidationProblemDetails)?.Errors.Keys ?? []];
                problem.Extensions.TryAdd(Code, OfStatus(problem.Status));
                problem.Extensions.TryAdd(Fields, refused);
            };
        }
    }

    private static ProblemCode OfStatus(int? status) =>
        status switch
        {
            401 => ProblemCode.Unauthorized,
            403 => ProblemCode.Forbidden,
            404 => ProblemCode.NotFound,
            409 => ProblemCode.Conflict,
            413 => ProblemCode.TooLarge,
            422 => ProblemCode.Unusable,
            429 => ProblemCode.TooManyRequests,
            < 500 => ProblemCode.Invalid,
            503 => ProblemCode.Unavailable,
            _ => ProblemCode.Failed,
        };
}
