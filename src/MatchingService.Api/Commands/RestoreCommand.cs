using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;
using MatchingService.Core;
using MatchingService.Engine;
using MatchingService.Engine.Imports;
using MatchingService.Engine.Imports.Restore;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Restores;
using MatchingService.Tables;

namespace MatchingService.Api.Commands;

/// <summary>Makes a restored database safe: it holds all sending until it knows what followed the backup.</summary>
internal sealed class RestoreCommand : Command
{
    private const int ListedProblems = 20;

    private readonly Option<string?> dataDirectory = SharedOptions.DataDirectory();

    private readonly Option<bool> sandbox = new("--sandbox")
    {
        Description = "Use the data folder that 'serve --sandbox' uses by default.",
    };

    private readonly Option<FileInfo?> sent = new("--sent")
    {
        Description = "The sender's log since the backup: a table of donorId and date. It may be only a header.",
        HelpName = "file",
    };

    private readonly Option<FileInfo?> optOuts = new("--opt-outs")
    {
        Description = "The donors who have opted out since the backup: a table of donorId. It may be only a header.",
        HelpName = "file",
    };

    private readonly Option<DateOrder?> dateOrder = new("--date-order")
    {
        Description = "How to read 01/02/2026, where the file does not settle it.",
    };

    private readonly Option<bool> nothingLost = new("--nothing-lost")
    {
        Description = "After a planned move of the database: release sending and the keys, with no files.",
    };

    private readonly Launch basis;

    private RestoreCommand(Launch basis)
        : base(
            "restore",
            "After restoring a backup: hold all sending, and release it once given the sender's log and the opt-outs."
        )
    {
        this.basis = basis;
        Array.ForEach<Option>([dataDirectory, sandbox, sent, optOuts, dateOrder, nothingLost], Options.Add);
        SetAction(RunAsync);
    }

    /// <param name="basis">Settings to start from; only the environment's unless given.</param>
    public static Command Create(Launch? basis = null) => new RestoreCommand(basis ?? new());

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var files = new[] { sent, optOuts }.Count(file => parsed.GetValue(file) is not null);
        if (parsed.GetValue(nothingLost) && files > 0)
        {
            throw new BadInputException("--nothing-lost takes no files. Give either it, or --sent and --opt-outs.");
        }

        var launch = basis with { DataDirectory = parsed.GetValue(dataDirectory), Sandbox = parsed.GetValue(sandbox) };
        var settings = launch.ReadSettings();
        await using var database = await DatabaseSetup.OpenAsync(launch, parsed.InvocationConfiguration.Error);
        await DatabaseSetup.PrepareAsync(database, settings.Storage);
        await Witness.VisitAsync(database, settings.Storage, async db =>
        {
            var outcome = parsed.GetValue(nothingLost)
                ? await ReleaseAllAsync(db)
                : await HoldAndLoadAsync(parsed, db, database, settings, cancellation);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(outcome + await KeysNoteAsync(db));
        });
        return files == 1 ? ExitCode.BadInput : ExitCode.Success;
    }

    private static async Task<string> ReleaseAllAsync(MatchingDb db) =>
        await SendingHold.ReleaseAsync(db, nothingLost: true)
            ? "Sending and the keys are released."
            : "Sending was not held.";

    private static async Task<string> KeysNoteAsync(MatchingDb db) =>
        (await HoldFigures.ReadAsync(db, CancellationToken.None)).SuspendedKeys is > 0 and var count
            ? $"\nSuspended keys: {count}. See 'matching keys list', and confirm each with 'matching keys confirm ID'."
            : "";

    private async Task<string> HoldAndLoadAsync(
        ParseResult parsed,
        MatchingDb db,
        Database database,
        Settings settings,
        CancellationToken cancellation
    )
    {
        await SendingHold.BeginUnlessOnAsync(db, database.FolderBirth);
        if (parsed.GetValue(sent) is not { } sentFile || parsed.GetValue(optOuts) is not { } optOutFile)
        {
            return "Sending is held. To release it, run this again with both --sent FILE and --opt-outs FILE.";
        }

        var error = parsed.InvocationConfiguration.Error;
        var isSandbox = await db.Installation.AnyAsync(row => row.Sandbox == true, cancellation);
        var clock = new ServiceClock(db, isSandbox);
        var now = await clock.NowAsync(cancellation);
        var reading = new TableOptions { DateOrder = parsed.GetValue(dateOrder) };
        var importer = new Importer(db, database, clock, settings.Engine, new HeavyWork());
        var optOutList = new ImportRequest(
            OptOutListImport.Columns,
            staging => new OptOutListImport(staging),
            reading,
            BadRows.Reject,
            DryRun: false
        );
        var sentLog = optOutList with
        {
            Columns = SentLogImport.Columns,
            Start = staging => new SentLogImport(staging, now),
        };

        var optedOut = await LoadAsync(importer, optOutFile, optOutList, error);
        var notified = await LoadAsync(importer, sentFile, sentLog, error);
        await SendingHold.ReleaseAsync(db);
        return $"Loaded {notified.Created + notified.Updated} notifications "
            + $"and {optedOut.Created + optedOut.Updated} opt-outs. Sending is released.";
    }

    /// <exception cref="BadInputException">The file has a fault, and nothing of it was stored.</exception>
    private static async Task<ImportReport> LoadAsync(
        Importer importer,
        FileInfo file,
        ImportRequest request,
        TextWriter error
    )
    {
        try
        {
            if (!file.Exists || file.Length == 0)
            {
                throw new BadInputException(
                    "The file is missing or empty. One with nothing to report holds its header."
                );
            }

            await using var stream = file.OpenRead();
            var report = (await importer.RunAsync(stream, request, CancellationToken.None)).Report;
            foreach (var problem in report.Errors.Concat(report.Warnings).Take(ListedProblems))
            {
                await error.WriteLineAsync(
                    $"{file.Name}: {new RowProblem(problem.Row, problem.Column, problem.Message)}"
                );
            }

            return report.Rejected == 0
                ? report
                : throw new BadInputException($"Rows with an error: {report.Rejected}.");
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{file.Name}: {fault.Message} Sending is still held.", fault);
        }
    }
}
