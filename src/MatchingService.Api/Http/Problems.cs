using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Http;

internal static class Problems
{
    public static ValidationProblem Invalid(string field, string cause) =>
        new FieldErrors().Add(field, cause).ToProblem();

    public static NotFound<ProblemDetails> NotFound(string kind, object id) =>
        TypedResults.NotFound(
            new ProblemDetails
            {
                Status = StatusCodes.Status404NotFound,
                Title = "Not found.",
                Detail = $"There is no {kind} with the id '{id}'.",
            }
        );

    public static Conflict<ProblemDetails> Conflict(
        string detail,
        ProblemCode code = ProblemCode.Conflict,
        params string[] fields
    ) =>
        TypedResults.Conflict(
            new ProblemDetails
            {
                Status = StatusCodes.Status409Conflict,
                Title = "The request conflicts with what is stored.",
                Detail = detail,
            }.With(code, fields)
        );

    /// <summary>Well-formed input that cannot be used, such as a file that is not a model.</summary>
    public static UnprocessableEntity<ProblemDetails> Unusable(string detail) =>
        TypedResults.UnprocessableEntity(
            new ProblemDetails
            {
                Status = StatusCodes.Status422UnprocessableEntity,
                Title = "The input cannot be used.",
                Detail = detail,
            }
        );
}
