using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Testing;

/// <summary>Calls the service as any HTTP client would, sharing no types with it.</summary>
internal sealed class ApiClient(string url, string key) : IDisposable
{
    public HttpClient Http { get; } =
        new()
        {
            BaseAddress = new Uri(url),
            Timeout = TimeSpan.FromMinutes(10),
            DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
        };

    public Task<Answer> Get(string path) => Send(HttpMethod.Get, path);

    public Task<Answer> Put(string path, object body) => Send(HttpMethod.Put, path, body);

    public Task<Answer> Post(string path, object body = null) => Send(HttpMethod.Post, path, body);

    public Task<Answer> Delete(string path) => Send(HttpMethod.Delete, path);

    /// <param name="body">
    /// Content as it is, bytes as a file, a string as raw JSON, and anything else serialized.
    /// </param>
    public async Task<Answer> Send(HttpMethod method, string path, object body = null)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                byte[] file => new ByteArrayContent(file),
                string json => new StringContent(json, Encoding.UTF8, "application/json"),
                _ => JsonContent.Create(body),
            },
        };
        using var response = await Http.SendAsync(request);
        return new Answer(response, await response.Content.ReadAsStringAsync());
    }

    /// <summary>Every item of a list, through all its pages.</summary>
    public async Task<List<JsonNode>> List(string path, string cursor = "")
    {
        var items = new List<JsonNode>();
        while (cursor is not null)
        {
            var page = await Get(cursor == "" ? path : $"{path}{(path.Contains('?') ? '&' : '?')}cursor={cursor}").Ok();
            items.AddRange(page.Items());
            cursor = (string)page["next"];
        }

        return items;
    }

    /// <summary>Sets a sandbox's clock to noon UTC.</summary>
    public Task SetDay(DateOnly date) => Put("/sandbox/clock", new { now = $"{date:O}T12:00:00Z" }).Ok();

    /// <summary>Runs today, which must complete in every region, and reads all its notifications.</summary>
    public async Task<Day> MatchToday(string query = "")
    {
        var answer = await Post($"/match/today?wait=600&{query}").Ok();
        var runs = answer.Items("runs");
        if (runs.Find(run => run.Text("status") != "completed") is { } unfinished)
        {
            throw new InvalidOperationException($"The run did not complete: {unfinished}");
        }

        var rest = await List("/notifications?limit=10000", answer["notifications"].Text("next"));
        return new Day(runs, [.. answer["notifications"].Items(), .. rest]);
    }

    public void Dispose() => Http.Dispose();
}

internal sealed record Day(List<JsonNode> Runs, List<JsonNode> Notifications)
{
    public JsonNode Run => Runs.Single();

    public string[] DonorIds => [.. Notifications.Select(notification => notification.Text("donorId"))];
}

internal sealed record Answer(HttpResponseMessage Response, string Text)
{
    public HttpStatusCode Status => Response.StatusCode;

    public JsonNode Json => Text.Length == 0 ? null : JsonNode.Parse(Text);
}

internal static class JsonReading
{
    /// <summary>The body of an answer that must be a success.</summary>
    public static async Task<JsonNode> Ok(this Task<Answer> call) =>
        await call is var answer && answer.Response.IsSuccessStatusCode
            ? answer.Json
            : throw new HttpRequestException(
                $"{answer.Response.RequestMessage!.RequestUri!.PathAndQuery} answered {(int)answer.Status}: "
                    + $"{answer.Text}",
                null,
                answer.Status
            );

    public static List<JsonNode> Items(this JsonNode node, string name = "items") => [.. node[name]!.AsArray()];

    public static string Text(this JsonNode node, string name) => (string)node[name];

    public static double Number(this JsonNode node, string name) => (double)node[name];

    public static int Count(this JsonNode node, string name) => (int)node[name];
}
