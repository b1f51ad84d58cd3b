using System.Xml.XPath;
using MatchingService.Api.Features.Feedback;
using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply;
using MatchingService.Storage.Formats;
using MatchingService.Tables;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>The OpenAPI document and the Swagger UI, made from the routes and their documentation comments.</summary>
internal static class ApiDescription
{
    public const string Scheme = "bearer";

    private const string Introduction = """
        Chooses which place each opted-in blood donor hears about, each day.

        Press **Authorize** and paste a key. Then load recipients and donors, call `POST /match/today`, send the
        notifications, report actions to `POST /feedback`, and watch `GET /metrics/fairness`.

        Until you train or upload a model, weights come from a starter model that was made from synthetic data and has seen no real donor.

        Errors are RFC 9457 problem details. Bad input changes nothing, and every write is safe to retry.
        """;

    public static void AddApiDescription(this IServiceCollection services)
    {
        services.AddEndpointsApiExplorer();
        services.AddTransient<ISerializerDataContractResolver>(_ => new ChangesAsRecords(
            new JsonSerializerDataContractResolver(Json.Api)
        ));
        services.AddSwaggerGen(swagger =>
        {
            swagger.SwaggerDoc(
                "v1",
                new OpenApiInfo
                {
                    Title = "MatchingService",
                    Version = "1",
                    Description = Introduction,
                    License = new() { Name = "MIT", Url = new Uri("https://opensource.org/license/mit") },
                }
            );
            swagger.AddServer(new OpenApiServer { Url = "/" });
            swagger.AddSecurityDefinition(
                Scheme,
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.Http,
                    Scheme = "bearer",
                    Description = "An API key from `matching keys create`, or a token from your identity provider.",
                }
            );
            swagger.CustomOperationIds(route => route.TryGetMethodInfo(out var handler) ? handler.Name : null);
            swagger.CustomSchemaIds(NameOf);
            swagger.UseAllOfToExtendReferenceSchemas();
            foreach (var comments in CodeComments.Read())
            {
                swagger.IncludeXmlComments(() => new XPathDocument(comments.CreateReader()));
            }

            MapSpelledTypes(swagger);
            swagger.SchemaFilter<SchemaDetails>();
            swagger.SchemaFilter<BodyExamples>();
            swagger.OperationFilter<FileUpload>();
            swagger.OperationFilter<CommonAnswers>();
            swagger.DocumentFilter<TagDescriptions>();
            swagger.DocumentFilter<UnusedSchemas>();
        });
    }

    // Swashbuckle's middleware makes a generator for each request that passes it, and reads every comment for the first.
    public static void UseApiDescription(this WebApplication app) =>
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/swagger"), UseDocumentAndPage);

    private static void UseDocumentAndPage(IApplicationBuilder app)
    {
        app.UseSwagger(document =>
            document.PreSerializeFilters.Add(
                (description, request) =>
                    description.Servers = [new() { Url = request.PathBase.HasValue ? request.PathBase.Value : "/" }]
            )
        );
        app.UseSwaggerUI(page =>
        {
            page.DocumentTitle = "MatchingService API";
            page.SwaggerEndpoint("v1/swagger.json", "MatchingService");
            page.DefaultModelsExpandDepth(0);
            page.DisplayRequestDuration();
        });
    }

    private static string NameOf(Type type) =>
        type switch
        {
            { IsGenericType: true } => string.Concat(type.GenericTypeArguments.Select(NameOf))
                + type.Name.Split('`')[0],
            _ when type.Name.EndsWith("View", StringComparison.Ordinal) => type.Name[..^"View".Length],
            _ => type.Name,
        };

    private static void MapSpelledTypes(SwaggerGenOptions swagger)
    {
        swagger.MapType<TimeOnly>(() => new OpenApiSchema { Type = JsonSchemaType.String, Pattern = @"^\d\d?:\d\d$" });
        swagger.MapType<WrittenInstant>(() => new OpenApiSchema { Type = JsonSchemaType.String, Format = "date-time" });
        swagger.MapType<Alpha>(() => new OpenApiSchema());
        swagger.MapType<BloodGroup>(() =>
            new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description =
                    $"{string.Join(", ", Enum.GetValues<BloodGroup>().Select(BloodGroupText.Format))}, "
                    + "in any usual spelling.",
            }
        );
        swagger.MapType<StockGroup>(() =>
            new OpenApiSchema
            {
                Type = JsonSchemaType.String,
                Description = "A blood group such as O-, or O, A, B or AB for both of its signs.",
            }
        );
        swagger.MapType<FeedbackBatch>(() => new OpenApiSchema());
    }
}
