using System.Text.Json;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.OpenApi;

internal sealed class SchemaDetails : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } described)
        {
            return;
        }

        // A later release may add fields to an answer, and a generated client must not refuse them.
        described.AdditionalPropertiesAllowed = true;
        described.AdditionalProperties = null;

        // The fields of a positional record are always written.
        var written = context.Type.GetConstructors().SelectMany(constructor => constructor.GetParameters())
            .Select(parameter => JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!));
        foreach (var name in written.Where(name => described.Properties.TryGetValue(name, out var field) && field.Type?.HasFlag(JsonSchemaType.Null) != true))
        {
            (described.Required ??= new SortedSet<string>(StringComparer.Ordinal)).Add(name);
        }
    }
}
