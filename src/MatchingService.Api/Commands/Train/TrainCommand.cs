using System.CommandLine;
using MatchingService.Core;
using MatchingService.Scoring;
using MatchingService.Scoring.Training;
using MatchingService.Tables;

namespace MatchingService.Api.Commands.Train;

internal sealed class TrainCommand : Command
{
    private const string DefaultOutput = "model.onnx";

    private readonly Option<string> file = new("--file")
    {
        Description = "A table of past notifications: CSV, xlsx, JSON or JSON Lines.",
    };
    private readonly Option<string> label = new("--label")
    {
        Description =
            "The column that says whether the donor acted: 1/0, yes/no or true/false. Not needed for the export.",
    };
    private readonly Option<string> date = new("--date")
    {
        Description = "The column of dates, whose last days are held out. [default: date]",
    };
    private readonly Option<string> features = new("--features")
    {
        Description = "The columns to use, as a,b,c. By default all but ids and dates.",
    };
    private readonly Option<string> categories = new("--categories")
    {
        Description = "Columns that hold categories although most of their cells are numbers, as a,b,c.",
    };

    private readonly Option<bool> cityCodes = new("--city-codes")
    {
        Description = "The city column holds the export's codes, in a table that has lost the export's other columns.",
    };

    private readonly Option<int?> folds = new("--folds")
    {
        Description = $"Folds of the cross-validation. [default: {Trainer.DefaultFolds}]",
    };
    private readonly Option<bool> noSweep = new("--no-sweep")
    {
        Description = "Take the paper's settings without trying simpler ones.",
    };
    private readonly Option<DateOrder?> dateOrder = new("--date-order")
    {
        Description = "How to read 01/02/2026, where the file does not settle it.",
    };
    private readonly Option<DecimalMark?> decimalMark = new("--decimal-mark")
    {
        Description = "How to read 1,234, where the file does not settle it.",
    };
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The file's encoding, such as windows-1251. Unicode and Windows-1252 are detected.",
    };
    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet of a workbook." };
    private readonly Option<bool> synthetic = new("--synthetic")
    {
        Description = "Train the starter model again, on synthetic data.",
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = $"Where to write the ONNX file. [default: {DefaultOutput}]",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the report as JSON." };

    private TrainCommand()
        : base("train", "Trains a model of donor action from a table or from synthetic data, and writes it as ONNX.")
    {
        Array.ForEach([.. TableOptions, synthetic, output, json], Options.Add);
        SetAction(Run);
    }

    private Option[] TableOptions =>
        [file, label, date, features, categories, cityCodes, folds, noSweep, dateOrder, decimalMark, encoding, sheet];

    public static Command Create() => new TrainCommand();

    private void Run(ParseResult parsed)
    {
        var results = parsed.InvocationConfiguration.Output;
        var progress = parsed.InvocationConfiguration.Error;
        var path = OutputPath(parsed);
        var model = parsed.GetValue(synthetic) ? TrainStarter(parsed) : TrainFromTable(parsed, progress);

        // An earlier file is replaced only by a whole one.
        var partial = $"{path}.partial";
        File.WriteAllBytes(partial, model.Trees.ToOnnx());
        File.Move(partial, path, overwrite: true);

        results.WriteLine(
            parsed.GetValue(json) ? TrainReportText.AsJson(model.Report) : TrainReportText.AsText(model.Report)
        );
        progress.WriteLine($"Wrote {path}. The file records its features, so POST /models needs no list of them.");
    }

    private TrainedModel TrainStarter(ParseResult parsed) =>
        TableOptions.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } extra
            ? throw new BadInputException(
                $"--synthetic reproduces the starter model, so it does not take {extra.Name}."
            )
            : StarterModel.Train();

    private TrainedModel TrainFromTable(ParseResult parsed, TextWriter progress)
    {
        if (parsed.GetValue(file) is not { } source)
        {
            throw new BadInputException("Give --file and --label, or --synthetic.");
        }

        var foldCount = parsed.GetValue(folds) ?? Trainer.DefaultFolds;
        if (foldCount is < 2 or > Trainer.MostFolds)
        {
            throw new BadInputException($"--folds must be from 2 to {Trainer.MostFolds}.");
        }

        var columns = new TrainFile(
            parsed.GetValue(label),
            parsed.GetValue(date),
            parsed.GetValue(features)?.Split(',', StringSplitOptions.TrimEntries)
        )
        {
            Categories = parsed.GetValue(categories)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            CityCodes = parsed.GetValue(cityCodes),
            OnNote = progress.WriteLine,
        };
        var table = columns.Read(
            source,
            new()
            {
                DateOrder = parsed.GetValue(dateOrder),
                DecimalMark = parsed.GetValue(decimalMark),
                Encoding = parsed.GetValue(encoding),
                Sheet = parsed.GetValue(sheet),
                OnWarning = problem => progress.WriteLine(problem),
            }
        );
        progress.WriteLine($"Read {table.Count:N0} rows of {string.Join(", ", table.Features)}.");

        var tenthsShown = 0;
        void Show(double share)
        {
            if ((int)(share * 10) > tenthsShown)
            {
                tenthsShown = (int)(share * 10);
                progress.WriteLine($"Training: {tenthsShown * 10}%");
            }
        }

        return new Trainer
        {
            Folds = foldCount,
            Sweep = !parsed.GetValue(noSweep),
            Progress = Show,
        }.Train(table);
    }

    private string OutputPath(ParseResult parsed)
    {
        var named = parsed.GetValue(output);
        var path = Path.GetFullPath(string.IsNullOrEmpty(named) ? DefaultOutput : named);
        var problem =
            Directory.Exists(path) ? "is a folder"
            : !Directory.Exists(Path.GetDirectoryName(path)) ? "is in a folder that does not exist"
            : parsed.GetValue(file) is { Length: > 0 } source && Path.GetFullPath(source) == path
                ? "is the table to train on"
            : string.IsNullOrEmpty(named) && File.Exists(path) ? "already exists"
            : null;
        return problem is null
            ? path
            : throw new BadInputException($"{path} {problem}. Name the file to write with --output.");
    }
}
