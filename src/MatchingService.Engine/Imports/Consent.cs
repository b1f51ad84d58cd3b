using System.Collections.Frozen;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>
/// Reads whether a row opts its donor out. Any cell that says so wins, and it holds even where the row is rejected.
/// </summary>
internal sealed class Consent
{
    // Out and In mean the same under any header. The answers are clear only under one that asks for consent.
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Out = Phrases(
            "opted out",
            "opt out",
            "unsubscribed",
            "do not contact",
            "do not notify",
            "consent withdrawn",
            "deceased"
        ),
        In = Phrases("opted in", "opt in", "subscribed", "consented"),
        OutAsAnswer = Phrases("out", "withdrawn", "revoked", "declined", "refused", "denied", "stop", "inactive"),
        InAsAnswer = Phrases("in", "given", "granted", "active");

    private readonly Staging staging;
    private readonly Table table;
    private readonly List<(int Place, ConsentSense Sense)> columns;
    private readonly int[] others;
    private readonly Field<string?> id;
    private readonly int idAt;
    private readonly int optedInAt;
    private bool sawYes;
    private bool sawNo;
    private bool sawEmpty;
    private bool sawMissing;

    /// <summary>Make it last, so that the other fields have claimed their columns.</summary>
    public Consent(Staging staging, Field<string?> id, int idAt)
    {
        this.staging = staging;
        table = staging.Table;
        this.id = id;
        this.idAt = idAt;
        columns = ConsentHeaders.Find(staging);
        others = [.. staging.Unread];
        optedInAt = columns
            .Where(column => column.Sense == ConsentSense.OptedIn)
            .Select(column => column.Place)
            .FirstOrDefault(-1);
        staging.Add(StagedColumn.Boolean("opted_out"), Read, columns.Count + others.Length > 0);
        staging.Add(
            StagedColumn.Boolean("consent_empty"),
            () => table.Has(optedInAt) && table.Raw(optedInAt).IsEmpty,
            optedInAt >= 0
        );
    }

    public int OptOuts { get; private set; }

    private int ReportedAt => columns.Count > 0 ? columns[0].Place : -1;

    /// <summary>Where a column only ever says yes, its empty cells may be how it says no.</summary>
    public async Task CheckAsync()
    {
        if (sawYes && sawEmpty && !sawNo)
        {
            await staging.RejectAsync(
                optedInAt,
                "consent_empty AND opted_out IS NOT TRUE",
                "'The cell is empty in a column that never says no, so it may mean no. Write yes or no.'"
            );
        }
    }

    public async Task WarnAsync()
    {
        if (sawMissing)
        {
            await staging.WarnAsync(
                optedInAt,
                "NOT rejected AND opted_out IS NULL AND NOT EXISTS (SELECT FROM donors d WHERE d.id = s.id)",
                "'The cell says neither yes nor no, so this new donor counts as opted in.'"
            );
        }

        if (OptOuts > 0 && staging.Findings.Rejected > 0)
        {
            await staging.WarnAsync(
                ReportedAt,
                "rejected AND opted_out",
                "format('The row is rejected, but with onError=skip its opt-out holds if %L is stored. If not, "
                    + "send it again with the opt-out.', id)"
            );
        }

        if (sawYes)
        {
            await staging.WarnAsync(
                optedInAt,
                "NOT rejected AND NOT opted_out AND EXISTS (SELECT FROM donors d WHERE d.id = s.id AND d.opted_out)",
                "format('%L has opted out and stays so. Only POST /donors/{id}/opt-in ends an opt-out.', id)"
            );
        }
    }

    public Task KeepOptOutsOfRejectedRowsAsync() =>
        OptOuts > 0 && staging.Findings.Rejected > 0
            ? staging.ExecuteAsync(
                "UPDATE donors SET opted_out = true WHERE NOT opted_out AND id IN (SELECT id FROM staged WHERE rejected AND opted_out)"
            )
            : Task.CompletedTask;

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Phrases(params string[] phrases) =>
        phrases
            .SelectMany(phrase =>
                new[] { phrase, phrase.Replace(' ', '-'), phrase.Replace(' ', '_'), phrase.Replace(" ", "") }
            )
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private static bool? SaysOut(ReadOnlySpan<char> cell, ConsentSense sense) =>
        Words.Boolean(cell) is { } yes ? yes == (sense == ConsentSense.OptedOut)
        : Out.Contains(cell) || (sense == ConsentSense.OptedIn && OutAsAnswer.Contains(cell)) ? true
        : In.Contains(cell) || (sense == ConsentSense.OptedIn && InAsAnswer.Contains(cell)) ? false
        : sense == ConsentSense.OptedOut && IsTickOrDate(cell) ? true
        : null;

    private static bool IsTickOrDate(ReadOnlySpan<char> cell) =>
        cell is "x" or "X" || (DateText.Parse(cell, DateOrder.Dmy) ?? DateText.Parse(cell, DateOrder.Mdy)) is not null;

    private bool? Read()
    {
        var optedOut = table.IsMisshapen ? ReadMisalignedRow() : ReadAlignedRow();
        if (optedOut == true && id.Value is null)
        {
            Warn(
                ReportedAt,
                "The row says that a donor opted out, but not which one. Opt them out with POST /donors/{id}/opt-out."
            );
            return null;
        }

        OptOuts += optedOut == true ? 1 : 0;
        return optedOut;
    }

    private bool? ReadAlignedRow()
    {
        bool? optedOut = null;
        foreach (var (place, sense) in columns)
        {
            var answer = SaysOut(table.Raw(place), sense);
            if (answer is null && !table.IsMissing(place))
            {
                table.Reject(
                    place,
                    $"{RowProblem.Quote(table.Raw(place))} is neither yes nor no. Use yes/no, true/false or 1/0."
                );
                WarnUnread();
            }

            if (place == optedInAt)
            {
                sawYes = sawYes || answer == false;
                sawNo = sawNo || answer == true;
                sawEmpty = sawEmpty || table.Raw(place).IsEmpty;
                sawMissing = sawMissing || (answer is null && table.Has(place));
            }

            optedOut = optedOut == true ? true : answer ?? optedOut;
        }

        foreach (var place in others)
        {
            if (optedOut != true && Out.Contains(table.Raw(place)))
            {
                Warn(
                    place,
                    $"{RowProblem.Quote(table.Raw(place))} counts as an opt-out, "
                        + "unless the column is named in 'ignore'."
                );
                optedOut = true;
            }
        }

        return optedOut;
    }

    // An unquoted separator pushes the later cells to the right. An id in the first column is still in its place, and
    // the answer is in one of the cells that the push could have moved it to.
    private bool? ReadMisalignedRow()
    {
        var shift = Math.Max(0, table.Width - table.Header.Names.Count);
        var answers = columns
            .Select(column =>
                Enumerable.Range(column.Place, shift + 1).Select(at => SaysOut(table.Raw(at), column.Sense)).ToList()
            )
            .ToList();
        if (
            (idAt == 0 || shift == 0)
            && answers.Exists(candidates => candidates.Contains(true) && !candidates.Contains(false))
        )
        {
            return true;
        }

        if (answers.Exists(candidates => candidates.Contains(true) || !candidates.Contains(false)))
        {
            WarnUnread();
        }

        return null;
    }

    private void WarnUnread() =>
        Warn(
            ReportedAt,
            "This row may hold an opt-out that could not be read. Until it is mended, "
                + "a stored donor can still be notified."
        );

    private void Warn(int place, string message) =>
        staging.Findings.Warning(new(table.Row, place < 0 ? null : table.Header.Names[place], message));
}
