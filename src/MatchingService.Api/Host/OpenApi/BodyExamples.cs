using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>
/// Makes a type's documented example the body that "Try it out" starts with. Swashbuckle reads examples only from
/// members.
/// </summary>
internal sealed class BodyExamples : ISchemaFilter
{
    private readonly Dictionary<string, string> examples = CodeComments
        .Read()
        .SelectMany(comments => comments.Descendants("example"))
        .ToDictionary(example => (string)example.Parent!.Attribute("name")!, example => example.Value);

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (
            schema is OpenApiSchema { Properties.Count: > 0 } described
            && examples.TryGetValue($"T:{context.Type.FullName}", out var example)
        )
        {
            described.Example = JsonNode.Parse(example);
        }
    }
}
