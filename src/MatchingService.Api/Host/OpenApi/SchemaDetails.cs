using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using MatchingService.Api.Http;
using MatchingService.Storage.Formats;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>
/// Takes which fields can be null or absent from the serializer itself, so that generated clients get exact types.
/// </summary>
internal sealed class SchemaDetails : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } described)
        {
            return;
        }

        if (context.Type.IsAssignableTo(typeof(ProblemDetails)))
        {
            described.Properties[ProblemCodes.Code] = context.SchemaGenerator.GenerateSchema(
                typeof(ProblemCode),
                context.SchemaRepository
            );
            described.Properties[ProblemCodes.Fields] = new OpenApiSchema
            {
                Description = "The request's fields and parameters that are at fault.",
                Type = JsonSchemaType.Array,
                Items = new OpenApiSchema { Type = JsonSchemaType.String },
            };
            return;
        }

        // A later release may add fields to an answer, and a generated client must not refuse them.
        described.AdditionalPropertiesAllowed = true;
        described.AdditionalProperties = null;

        // A body has defaults for what it leaves out, while an answer writes every field.
        var hasDefaults = context.Type.Name.EndsWith("Body", StringComparison.Ordinal);
        var isChanges = context.Type.IsDefined(typeof(KeepsWhatIsLeftOutAttribute), inherit: false);
        foreach (var property in Json.Api.GetTypeInfo(context.Type).Properties)
        {
            if (described.Properties.TryGetValue(property.Name, out var found) && found is OpenApiSchema field)
            {
                var isNullable = property.IsGetNullable || (isChanges && !property.IsRequired);
                var values = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
                if (isNullable && values.IsEnum && field.AllOf is [_])
                {
                    ListWithNull(field, values);
                }

                field.Type = TypeOf(field, property, isNullable);
                if (property.IsRequired || !(hasDefaults || property.IsGetNullable))
                {
                    (described.Required ??= new SortedSet<string>(StringComparer.Ordinal)).Add(property.Name);
                }
            }
        }

        if (isChanges)
        {
            described.Required = null;
        }
    }

    // OpenAPI 3.0 lets an enum be null only if null is among its values, so such a field cannot share the named one.
    private static void ListWithNull(OpenApiSchema field, Type values)
    {
        field.AllOf = null;
        field.Type = JsonSchemaType.String;
        field.Enum =
        [
            .. Enum.GetValues(values).Cast<object>().Select(value => JsonSerializer.SerializeToNode(value, Json.Api)!),
            null!,
        ];
    }

    // It allows "nullable" only beside a type.
    private static JsonSchemaType? TypeOf(OpenApiSchema field, JsonPropertyInfo property, bool isNullable)
    {
        var type = field.Type & ~JsonSchemaType.Null;
        if (type is null or 0)
        {
            return field.AllOf is { Count: > 0 } && isNullable && !property.PropertyType.IsValueType
                ? JsonSchemaType.Object | JsonSchemaType.Null
                : null;
        }

        return isNullable ? type | JsonSchemaType.Null : type;
    }
}
