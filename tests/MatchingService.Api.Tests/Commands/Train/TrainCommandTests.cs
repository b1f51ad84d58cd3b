using System.Text;
using System.Text.Json;
using MatchingService.Api.Commands;
using MatchingService.Api.Commands.Train;
using MatchingService.Core;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Tests.Commands.Train;

public sealed class TrainCommandTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("train").FullName;

    private string ModelPath => Path.Combine(folder, "model.onnx");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task Synthetic_training_reproduces_the_starter_model()
    {
        var (exit, output, _) = await Train("--synthetic");

        Assert.Equal(0, exit);
        Assert.Contains("has seen no real donor", output);
        var rows = SyntheticNotifications.WithChances(2000, seed: 7);
        Assert.Equal(Predict(StarterModel.Bytes, rows), Predict(File.ReadAllBytes(ModelPath), rows), (shipped, made) =>
            Math.Abs(shipped - made) < 1e-5
        );
    }

    [Fact]
    public async Task The_sweep_lifts_the_transfusion_data_above_an_AUC_of_072()
    {
        var source = SharedFiles.Require("data/transfusion.data");

        var report = await Report("--file", source, "--label", "target");

        Assert.Equal((748, 178), (report.Rows, report.Actions));
        Assert.InRange(report.CrossValidation.Auc, 0.72, 0.80);
        Assert.NotEqual(TreeSettings.Paper, report.Settings);

        var table = new TrainFile("target", null, null).Read(source, new());
        var trees = BoostedTrees.Fit(table, report.Settings);
        for (var cell = 0; cell < table.Values.Length; cell += 7)
        {
            table.Values[cell] = float.NaN;
        }

        Assert.Equal(trees.Predict(table), Predict(File.ReadAllBytes(ModelPath), table), (trainer, onnx) =>
            Math.Abs(trainer - onnx) <= 1e-5
        );
    }

    [Fact]
    public async Task A_table_as_a_spreadsheet_saves_it_trains_the_same_model_as_a_clean_one()
    {
        var clean = Write("donorId,date,age,distanceKm,city,isEvent,loyalty,acted", row =>
            $"d{row},2026-03-{(row % 20) + 1:00},{(row % 9 == 0 ? "" : Age(row))},{row % 15}.5,Köln "
            + $"{row % 3},{row % 2},"
            + $"{row % 7},{(Acted(row) ? 1 : 0)}"
        );
        var report = await Report("--file", clean, "--label", "acted", "--folds", "2");
        var expected = File.ReadAllBytes(ModelPath);

        var saved = Write(
            "Donor ID;Date;Age (years);Distance km; CITY ;is_event;loyalty;Acted?",
            row =>
                $"d{row};{(row % 20) + 1}.3.2026;{(row % 9 == 0 ? "N/A" : Age(row))};{row % 15},5; KÖLN {row % 3};"
                + $"{row % 2 == 1};{row % 7};{(Acted(row) ? "Yes" : "0.0")}",
            Encoding.Latin1
        );
        await Report("--file", saved, "--label", "acted", "--folds", "2");

        Assert.Equal(expected, File.ReadAllBytes(ModelPath));
        Assert.Equal(["age", "distanceKm", "city", "isEvent", "loyalty"], OnnxFile.Read(expected).RecordedFeatures);
        Assert.Equal((new DateOnly(2026, 3, 17), 80), (report.Holdout.From, report.Holdout.Rows));
        Assert.Equal("age", report.Importance[0].Feature);
    }

    [Fact]
    public async Task Named_features_are_the_only_ones_used_and_the_text_report_has_every_part()
    {
        var source = Write("name,loyalty,age,acted", row => $"Someone,{row % 7},{Age(row)},{Acted(row)}");

        var (exit, output, _) = await Train(
            "--file",
            source,
            "--label",
            "acted",
            "--features",
            "age, donor.loyalty",
            "--no-sweep",
            "--folds",
            "2"
        );

        Assert.Equal(0, exit);
        Assert.Equal(["age", "donor.loyalty"], OnnxFile.Read(File.ReadAllBytes(ModelPath)).RecordedFeatures);
        Assert.All(["120 trees of depth 5", "AUC", "a constant scores", "Calibration", "Importance"], part =>
            Assert.Contains(part, output)
        );
    }

    [Theory]
    [InlineData("--label outcome", "no column for outcome")]
    [InlineData("--label age", "Row 2, column 'age': '18' is neither yes nor no")]
    [InlineData("--label acted", "'name' has over 250 different texts, too many for categories. To leave the column")]
    [InlineData("--label acted --features size", "Row 7, column 'size': '4O' is not a number. If the column holds")]
    [InlineData("--label acted --features age,acted", "cannot also be a feature")]
    [InlineData("--label acted --features age --date sent", "no column for sent")]
    [InlineData("--label gap --features age", "Row 5, column 'gap': The label is missing")]
    [InlineData("--label rare --features age", "Too little data to train on: 400 rows, 4 with action")]
    [InlineData("--label acted --folds 1", "--folds must be from 2 to 20")]
    [InlineData("--synthetic", "does not take --file")]
    [InlineData("--json", "Give --file and --label")]
    public async Task Bad_input_exits_with_2_names_the_cause_and_keeps_the_old_model(string arguments, string cause)
    {
        var source = Write("name,age,acted,rare,gap,size", row =>
            $"Donor {row},{Age(row)},{Acted(row)},{row % 100 == 0},{(row == 3 ? "" : 1)},{(row == 5 ? "4O" : 40)}"
        );
        File.WriteAllText(ModelPath, "old");

        var (exit, output, error) = await Train(["--file", source, .. arguments.Split(' ')]);

        Assert.Equal((2, "", "old"), (exit, output, File.ReadAllText(ModelPath)));
        Assert.Contains(cause, error);
    }

    [Fact]
    public void A_text_has_the_value_in_a_table_that_it_has_among_a_donors_categories()
    {
        string[] texts = ["sms", " SMS", "letter", "12", "12", "12", "12", "no", "unknown", "3+"];
        var source = Write("channel,acted", row => $"{texts[row % texts.Length]},{Acted(row)}");

        var table = new TrainFile("acted", null, null) { Categories = ["channel"] }.Read(source, new());

        var features = new FeatureSet(["donor.channel"]);
        foreach (var (row, text) in texts.Index())
        {
            var served = new float[1];
            features.Write(new DonorFacts { AttributesJson = $$"""{"channel": "{{text}}"}""" }, served);
            Assert.Equal(served[0], table.Values[row]);
        }

        Assert.Equal(6, table.Values.Distinct().Count());
    }

    [Fact]
    public void The_export_is_read_without_its_weights_or_its_immature_rows_and_its_city_stays_a_code()
    {
        var source = Write("notificationId,date,region,modelId,weight,propensity,city,donor.weight,label,mature", row =>
            $"n{row},2026-03-01,default,starter,0.03,1,15803712,1E-05,{(Acted(row) ? 1 : 0)},{row < 300}"
        );

        var table = new TrainFile(null, null, null).Read(source, new());

        Assert.Equal(["city", "donor.weight"], table.Features);
        Assert.Equal(300, table.Count);
        Assert.Equal([FeatureCatalogue.CityCode("Pune"), 1e-5f], table.Row(0).ToArray());
        Assert.Equal(1e-5f, new TrainFile(null, null, ["donor.weight"]).Read(source, new()).Values[0]);
        var refusal = Assert.Throws<BadInputException>(() =>
            new TrainFile(null, null, ["propensity"]).Read(source, new())
        );
        Assert.Contains("cannot be a feature", refusal.Message);
    }

    [Fact]
    public async Task The_table_is_never_overwritten_by_the_model()
    {
        File.Move(Write("age,acted", row => $"{Age(row)},{Acted(row)}"), ModelPath);

        var (exit, _, error) = await Train("--file", ModelPath, "--label", "acted");

        Assert.Equal(2, exit);
        Assert.Contains("is the table to train on", error);
    }

    private static int Age(int row) => 18 + (row * 7 % 47);

    private static bool Acted(int row) => row * 31 % 11 < (Age(row) > 40 ? 7 : 1);

    private static double[] Predict(byte[] onnx, TrainingTable table)
    {
        using var model = new RuntimeModel(OnnxFile.Read(onnx), table.Features);
        var predictions = new double[table.Count];
        model.Predict(table.Values, predictions);
        return predictions;
    }

    private string Write(string header, Func<int, string> row, Encoding encoding = null)
    {
        var path = Path.Combine(folder, "table.csv");
        File.WriteAllLines(
            path,
            [header, .. Enumerable.Range(0, 400).Select(row)],
            encoding ?? new UTF8Encoding(false)
        );
        return path;
    }

    private async Task<TrainingReport> Report(params string[] arguments)
    {
        var (exit, output, error) = await Train([.. arguments, "--json"]);
        Assert.True(exit == 0, error);
        return JsonSerializer.Deserialize<TrainingReport>(output, JsonSerializerOptions.Web);
    }

    private async Task<(int Exit, string Output, string Error)> Train(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exit = await CommandLine.RunAsync(["train", "--output", ModelPath, .. arguments], output, error);
        return (exit, output.ToString(), error.ToString());
    }
}
