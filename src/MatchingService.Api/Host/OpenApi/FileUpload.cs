using MatchingService.Api.Features.Imports;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>
/// Describes those routes' bodies. Declaring content types on the routes instead would make the router refuse all
/// others.
/// </summary>
internal sealed class FileUpload : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (
            context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<TakesFile>().FirstOrDefault()
            is not { } route
        )
        {
            return;
        }

        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = file },
            Required = new HashSet<string> { "file" },
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Description =
                "CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. "
                + "The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new() { Schema = form },
                ["text/csv"] = new()
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                    Example = route.SampleCsv,
                },
                ["application/octet-stream"] = new() { Schema = file },
            },
        };
    }
}
