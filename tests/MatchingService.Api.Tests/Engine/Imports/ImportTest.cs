using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports;

/// <summary>
/// The tests of a class take turns on one service, whose donors and recipients are removed before each.
/// </summary>
public abstract class ImportTest(ImportTest.OneService shared) : IClassFixture<ImportTest.OneService>, IAsyncLifetime
{
    internal TestService Service => shared.Service;

    internal ApiClient Api => shared.Service.Api;

    public async ValueTask InitializeAsync() =>
        await Service.Execute(
            "DELETE FROM event_dates; DELETE FROM loaded_calendars; DELETE FROM availability; "
                + "DELETE FROM recipients; DELETE FROM donors; DELETE FROM erased_donors"
        );

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    internal static (int Created, int Updated, int Rejected) Counts(JsonNode report) =>
        (report.Count("created"), report.Count("updated"), report.Count("rejected"));

    /// <summary>The rows of the errors or warnings whose message holds the text.</summary>
    internal static int?[] RowsOf(JsonNode report, string list, string text = "") =>
        [
            .. report
                .Items(list)
                .Where(problem => problem.Text("message").Contains(text))
                .Select(problem => (int?)problem["row"]),
        ];

    internal Task<Answer> Import(string what, string file, string query = "") =>
        Api.Post($"/{what}/import?{query}", Encoding.UTF8.GetBytes(file));

    internal Task<List<string>> OptedOut() =>
        Service.Query<string>("SELECT id FROM donors WHERE opted_out ORDER BY id");

    /// <summary>A donor's date as the database writes it, where a bar for good is "infinity". Empty for none.</summary>
    internal async Task<string> DateOf(string id, string column = "deferred_until") =>
        Assert.Single(
            await Service.Query<string>($"SELECT coalesce({column}::text, '') FROM donors WHERE id = $${id}$$")
        );

    internal Task<List<string>> DonorIds() => Service.Query<string>("SELECT id FROM donors ORDER BY id");

    public sealed class OneService : IAsyncLifetime
    {
        internal TestService Service { get; private set; }

        public async ValueTask InitializeAsync() => Service = await TestService.Sandbox();

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
