using System.Text.RegularExpressions;
using MatchingService.Engine.Imports.Donors;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Feedback;

/// <summary>What came of a visit. Where the cells of a row disagree, a later member holds.</summary>
internal enum Outcome
{
    Unstated,

    /// <summary>The donor booked, or came. That is an action, but no donation.</summary>
    Booked,
    Done,
    Missed,
    Cancelled,
    Deferred,
    DeferredForGood,
    OptedOut,
}

/// <summary>Reads a log's columns that say whether the action of a row took place, and whether its donor is barred.</summary>
internal sealed partial class OutcomeCells(Table table)
{
    private static readonly Column Status = new(
        "status",
        "donation status",
        "visit status",
        "appointment status",
        "booking status"
    );
    private static readonly Column Result = new(
        "outcome",
        "result",
        "donation outcome",
        "donation result",
        "visit outcome"
    );

    private readonly int[] places = [.. Columns.Select(table.Header.Find).Where(at => at >= 0)];

    public static Column[] Columns => [Status, Result];

    public static Doubts Doubts { get; } =
        new(
            "an action did not take place, or that a donor must not be notified",
            header => BarHeaders.MayBar(header) || DoubtfulHeader().IsMatch(ColumnGuard.WordsOf(header)),
            cell =>
                BarWords.ReadFreeText(cell) != BarStatus.Silent
                || Of(cell) >= Outcome.Missed && Words.Boolean(cell) is null,
            header => $"map=outcome:{header} if it holds words such as donated, no show or deferred"
        );

    /// <summary>The column under which findings are listed, or -1.</summary>
    public int At => places.FirstOrDefault(-1);

    public static bool TookPlace(Outcome outcome, FeedbackAction? action) =>
        action == FeedbackAction.Donation
            ? outcome is Outcome.Unstated or Outcome.Done
            : outcome != Outcome.Cancelled && outcome != Outcome.OptedOut;

    public Outcome Read(UnclearValues unclear)
    {
        var outcome = Outcome.Unstated;
        var said = Array.FindAll(places, at => !table.IsMissing(at));
        foreach (var at in said.Length > 0 ? said : places)
        {
            var cell = table.Raw(at).IsEmpty ? UnclearValues.Blank : table.Raw(at);
            var read = table.IsIgnoredValue(at, cell) ? Outcome.Unstated : Of(table.Meant(at, cell));
            if (read is null && !table.IsMisshapen)
            {
                unclear.Add(at);
            }

            outcome = read > outcome ? read.Value : outcome;
        }

        return outcome;
    }

    // Under a donor's status, "declined" and "deleted" are opt-outs. Here they may be about the one visit.
    public static Outcome? Of(ReadOnlySpan<char> cell) =>
        Words.Boolean(cell) is { } yes
            ? (yes ? Outcome.Done : Outcome.Missed)
            : Column.KeyOf(cell) switch
            {
                "donated"
                or "donation"
                or "completed"
                or "complete"
                or "done"
                or "collected"
                or "bled"
                or "success"
                or "successful"
                or "accepted"
                or "ok"
                or "fulfilled" => Outcome.Done,
                "booked" or "scheduled" or "pending" or "upcoming" => Outcome.Booked,
                "noshow"
                or "dna"
                or "didnotattend"
                or "notattended"
                or "missed"
                or "absent"
                or "notdonated"
                or "didnotdonate" => Outcome.Missed,
                "cancelled" or "canceled" or "rescheduled" or "postponed" or "void" or "voided" or "enteredinerror" =>
                    Outcome.Cancelled,
                "dead" or "died" => Outcome.OptedOut,
                _ => BarWords.Read(cell, BarSense.Status) switch
                {
                    BarStatus.Deferred or BarStatus.Ineligible => Outcome.Deferred,
                    BarStatus.DeferredForGood => Outcome.DeferredForGood,
                    BarStatus.OptedOut when BarWords.ReadFreeText(cell) == BarStatus.OptedOut => Outcome.OptedOut,
                    _ => null,
                },
            };

    [GeneratedRegex(
        @"\b(status|outcome|result|disposition|attend\w*|no ?show|cancel\w*|void\w*|complete\w*|success\w*)\b|^(has )?donated$"
    )]
    private static partial Regex DoubtfulHeader();
}
