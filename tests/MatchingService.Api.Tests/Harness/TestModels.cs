using System.Text.Json.Nodes;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Tests.Harness;

internal static class TestModels
{
    /// <summary>
    /// Uploads real trees that give one weight up to a value of a feature, and another from 1 above it.
    /// </summary>
    /// <returns>The model's id.</returns>
    public static async Task<string> UploadStep(
        this ApiClient api,
        string feature,
        float upTo,
        float below,
        float above
    )
    {
        float[] values = [.. Enumerable.Range(0, 400).Select(row => upTo + (row % 2))];
        var table = new TrainingTable([feature], values, [.. values.Select(value => value > upTo ? above : below)]);
        return (await api.Post("/models", BoostedTrees.Fit(table, TreeSettings.Paper).ToOnnx()).Ok()).Text("id");
    }

    /// <summary>The cells of each exported row, by column.</summary>
    public static async Task<List<Dictionary<string, string>>> TrainingRows(this ApiClient api, string query = "")
    {
        using var csv = CsvHelper.CsvReader.Create(await api.Http.GetByteArrayAsync($"/models/training-rows{query}"));
        var rows = new List<Dictionary<string, string>>();
        while (await csv.ReadAsync())
        {
            rows.Add(csv.Headers.ToDictionary(name => name, name => csv.GetString(name)));
        }

        return rows;
    }

    /// <summary>What <c>POST /models/{id}/score</c> makes of exported rows.</summary>
    public static async Task<List<double>> Score(
        this ApiClient api,
        string id,
        IEnumerable<Dictionary<string, string>> rows
    )
    {
        var features = (await api.Get($"/models/{id}").Ok()).Items("features").ConvertAll(name => (string)name);
        var given = rows.Select(row =>
            features.ToDictionary(name => name, name => row[name] is "" ? null : JsonNode.Parse(row[name]))
        );
        return (await api.Post($"/models/{id}/score", new { rows = given }).Ok())
            .Items("weights")
            .ConvertAll(weight => (double)weight);
    }
}
