using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>Removes the named enums that are left over once nullable fields list their own values.</summary>
internal sealed class UnusedSchemas : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var references = new References();
        new OpenApiWalker(references).Walk(swaggerDoc);
        var schemas = swaggerDoc.Components!.Schemas!;
        foreach (
            var (name, _) in schemas
                .Where(one => one.Value.Enum is [_, ..] && !references.Names.Contains(one.Key))
                .ToList()
        )
        {
            schemas.Remove(name);
        }
    }

    private sealed class References : OpenApiVisitorBase
    {
        public HashSet<string?> Names { get; } = [];

        public override void Visit(IOpenApiReferenceHolder referenceHolder) =>
            Names.Add((referenceHolder as OpenApiSchemaReference)?.Reference.Id);
    }
}
