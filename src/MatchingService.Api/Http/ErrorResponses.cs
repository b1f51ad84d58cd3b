using System.Text.Json;
using System.Text.RegularExpressions;
using MatchingService.Api.Access;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Connections;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using Microsoft.AspNetCore.Http.Features;

namespace MatchingService.Api.Http;

/// <summary>Turns what the framework and the database throw into problem details that name the cause.</summary>
internal sealed partial class ErrorResponses(RequestDelegate next, Database database, ILogger<ErrorResponses> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.OnStarting(LabelAsProblem, context.Response);
        try
        {
            await next(context);
            if (
                !context.Response.HasStarted
                && context.Response.StatusCode >= 400
                && context.Response.ContentType is null
            )
            {
                await TypedResults
                    .Problem(ExplainStatus(context), statusCode: context.Response.StatusCode)
                    .ExecuteAsync(context);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, so there is nobody to answer.
        }
        catch (Exception exception) when (!context.Response.HasStarted)
        {
            context.Response.Clear();
            await Explain(exception, context).ExecuteAsync(context);
        }
    }

    // Typed results such as NotFound<ProblemDetails> describe themselves to OpenAPI, but go out as plain JSON.
    private static Task LabelAsProblem(object state)
    {
        if (
            state is HttpResponse { StatusCode: >= 400 } response
            && response.ContentType?.StartsWith("application/json", StringComparison.Ordinal) == true
        )
        {
            response.ContentType = "application/problem+json";
        }

        return Task.CompletedTask;
    }

    private IResult Explain(Exception exception, HttpContext context)
    {
        switch (exception)
        {
            case BadHttpRequestException { InnerException: JsonException json }:
                return JsonFault.ToProblem(json);
            case UnreadableChangesException changes:
                return JsonFault.ToProblem(changes);
            case BadHttpRequestException bad when UnboundParameter().Match(bad.Message) is { Success: true } match:
                var field = JsonNamingPolicy.CamelCase.ConvertName(match.Groups["name"].Value);
                return Problems.Invalid(field, $"must be {JsonFault.Describe(match.Groups["type"].Value)}");
            case BadHttpRequestException bad when MissingParameter().Match(bad.Message) is { Success: true } match:
                return Problems.Invalid(
                    match.Groups["name"].Success ? match.Groups["name"].Value : "body",
                    "is required"
                );
            case BadHttpRequestException bad:
                context.Response.StatusCode = bad.StatusCode;
                return TypedResults.Problem(ExplainStatus(context) ?? bad.Message, statusCode: bad.StatusCode);
            case SendingHeldException or GuardsOffException:
                context.Response.Headers.RetryAfter = "60";
                return TypedResults.Problem(exception.Message, statusCode: 503);
            case IdentityProviderException:
                context.Response.Headers.RetryAfter = "5";
                return TypedResults.Problem(exception.Message, statusCode: 503);
            case PlatformNotSupportedException:
                LogFailure(exception);
                return TypedResults.Problem(exception.Message, statusCode: 503);
            case BadInputException:
                return Problems.Unusable(exception.Message);
            case var _ when ResourceFaults.CauseOf(exception) is { } cause:
                LogOutage(cause, exception.GetBaseException().Message);
                database.Disk.Note(exception);
                if (DatabaseFaults.IsOutage(exception))
                {
                    database.Pools.Clear();
                }

                context.Response.Headers.RetryAfter = "5";
                return TypedResults.Problem($"{cause} It is safe to send the request again.", statusCode: 503);
            default:
                LogFailure(exception);
                return TypedResults.Problem("The service failed. Its log has the cause.", statusCode: 500);
        }
    }

    private static string? ExplainStatus(HttpContext context) =>
        context.Response.StatusCode switch
        {
            401 when context.Features.Get<SuspendedKey>() is { } key => key.Refusal,
            401 => "Send a valid key as 'Authorization: Bearer KEY'.",
            403 => $"This route needs a key with the role "
                + $"{string.Join(" or ", Allow.RolesOf(context.GetEndpoint()?.Metadata).Select(EnumText.ToText))}.",
            404 => $"There is no such route. {context.Request.PathBase}/swagger lists them all.",
            405 => $"This route does not take {context.Request.Method}.",
            413 => $"The body is larger than this route's limit of "
                + $"{context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize} bytes.",
            415 => "Send the body as JSON in UTF-8, with 'Content-Type: application/json'.",
            429 => "This key has passed its limit of requests a minute. Retry-After says how long to wait.",
            _ => null,
        };

    [GeneratedRegex("""^Failed to bind parameter "(?<type>\S+) (?<name>\w+)" """)]
    private static partial Regex UnboundParameter();

    [GeneratedRegex("""^(Implicit body|Required parameter "\S+ (\w+" was not provided from body|(?<name>\w+)"))""")]
    private static partial Regex MissingParameter();

    [LoggerMessage(LogLevel.Warning, "{Cause} {Detail}")]
    private partial void LogOutage(string cause, string detail);

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void LogFailure(Exception exception);
}
