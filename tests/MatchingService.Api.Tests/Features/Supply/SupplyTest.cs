using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Supply;

/// <summary>Each test has a region of its own, in a service whose today is day 0.</summary>
public abstract class SupplyTest(SharedSandbox shared) : IClassFixture<SharedSandbox>, IAsyncLifetime
{
    internal string Region { get; } = $"r{Guid.NewGuid():N}";

    internal TestService Service => shared.Service;

    internal ApiClient Api => shared.Api;

    public async ValueTask InitializeAsync() => await Api.Put($"/regions/{Region}", new { }).Ok();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <summary>A file with the same rows for each of the last days, each after its date.</summary>
    internal static string Daily(int days, string headers, params string[] rows) =>
        string.Join(
            '\n',
            Enumerable
                .Range(-days, days)
                .SelectMany(day => rows.Select(row => $"{Town.Date(day)},{row}"))
                .Prepend($"date,{headers}")
        );

    internal Task<Answer> Import(string what, string file, string query = "") =>
        Api.Post($"/{what}/import?region={Region}&{query}", Encoding.UTF8.GetBytes(file));

    internal Task<Answer> PutStock(string body) => Api.Put($"/regions/{Region}/stock", body);

    internal Task<JsonNode> Outlook() => Api.Get($"/metrics/supply?region={Region}").Ok();
}
