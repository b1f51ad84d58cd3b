using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Access;

internal static class AccessHarness
{
    /// <summary>Every row of the service's tables but Hangfire's and the heartbeats, as text, after its table's name.</summary>
    public static async Task<List<string>> AllRows(this TestService service)
    {
        var tables = await service.Query<string>(
            """
            SELECT format('SELECT %L || t::text FROM %I t', relname || ' ', relname) FROM pg_class
            WHERE relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = current_schema()::regnamespace
                AND relname <> ALL ('{aggregatedcounter,counter,followed_clocks,hash,heartbeats,job,jobparameter,jobqueue,list,lock,schema,server,set,state}')
            """
        );
        return await service.Query<string>($"{string.Join(" UNION ALL ", tables)} ORDER BY 1");
    }

    /// <summary>The rows that are in only one of two readings.</summary>
    public static List<string> Changes(this List<string> before, List<string> after) =>
        [.. before.Except(after), .. after.Except(before)];

    /// <summary>Sends "METHOD URL". A body that is not JSON goes as a file.</summary>
    public static Task<Answer> Call(this ApiClient api, string request, object? body = null) =>
        api.Send(
            HttpMethod.Parse(request.Split(' ')[0]),
            request.Split(' ')[1],
            body is string text and not ['{' or '[', ..] ? Encoding.UTF8.GetBytes(text) : body
        );

    /// <summary>Every route that is served, described or not, as "METHOD PATH" with <c>x</c> for the id.</summary>
    public static List<(string Name, RouteEndpoint Endpoint)> Routes(this TestService service) =>
        [
            .. from endpoint in service
                .Services.GetRequiredService<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
            from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"]
            select ($"{method} {Regex.Replace(endpoint.RoutePattern.RawText, "{[^}]*}", "x").TrimEnd('/')}", endpoint),
        ];

    /// <summary>A client with a new key that is limited to these regions.</summary>
    public static async Task<ApiClient> ClientFor(this TestService service, string role, params string[] regions) =>
        new(service.Url, (await service.Api.Post("/keys", new { role, regions }).Ok()).Text("key"));
}
