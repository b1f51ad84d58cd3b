using MatchingService.Api.Access;
using MatchingService.Api.Features.Feedback;
using MatchingService.Core;
using MatchingService.Engine.Delivery;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>
/// Adds to each operation what the middleware gives it: the roles it needs, and the answers that any route can give.
/// </summary>
internal sealed class CommonAnswers : IOperationFilter
{
    private const string ProblemType = "application/problem+json";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var responses = operation.Responses ??= [];
        foreach (var (_, response) in responses.Where(answer => answer.Key[0] == '4'))
        {
            if (response.Content?.Remove("application/json", out var body) == true)
            {
                response.Content[ProblemType] = body;
            }
        }

        var problem = context.SchemaGenerator.GenerateSchema(typeof(ProblemDetails), context.SchemaRepository);
        void Add(string status, string description) =>
            responses.TryAdd(
                status,
                new OpenApiResponse
                {
                    Description = description,
                    Content = new Dictionary<string, OpenApiMediaType> { [ProblemType] = new() { Schema = problem } },
                }
            );

        Add("400", "Bad Request");
        Add("503", "The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.");
        operation.Security = [];
        if (Allow.RolesOf(context.ApiDescription.ActionDescriptor.EndpointMetadata) is { Count: > 0 } roles)
        {
            operation.Security.Add(
                new OpenApiSecurityRequirement
                {
                    [new OpenApiSecuritySchemeReference(ApiDescription.Scheme, context.Document)] = [],
                }
            );
            operation.Description =
                $"{operation.Description}\n\nRoles: {string.Join(", ", roles.Select(EnumText.ToText))}.".TrimStart();
            Add("401", "No valid key.");
            Add("403", "The key's role may not call this.");
            Add("429", "Too many requests. Retry after `Retry-After` seconds.");
        }

        DescribeHeaders(responses);
        DescribeBody(operation, context);
    }

    private static void DescribeHeaders(OpenApiResponses responses)
    {
        foreach (var (status, response) in responses)
        {
            if (status is "201" or "202" or "429" or "503" && response is OpenApiResponse described)
            {
                var (name, type) =
                    status[0] == '2' ? ("Location", JsonSchemaType.String) : ("Retry-After", JsonSchemaType.Integer);
                described.Headers = new Dictionary<string, IOpenApiHeader>
                {
                    [name] = new OpenApiHeader { Schema = new OpenApiSchema { Type = type } },
                };
            }
        }
    }

    private static void DescribeBody(OpenApiOperation operation, OperationFilterContext context)
    {
        if (operation.RequestBody?.Content is not { } content || !content.TryGetValue("application/json", out var body))
        {
            return;
        }

        if (context.ApiDescription.ParameterDescriptions.Any(parameter => parameter.Type == typeof(FeedbackBatch)))
        {
            var one = context.SchemaGenerator.GenerateSchema(typeof(FeedbackBody), context.SchemaRepository);
            body.Schema = new OpenApiSchema
            {
                OneOf = [one, new OpenApiSchema { Type = JsonSchemaType.Array, Items = one }],
            };
        }
        else if (body.Schema is OpenApiSchema { AllOf: [var only] })
        {
            body.Schema = only;
        }
    }
}
