using MatchingService.Core;
using MatchingService.Engine.Imports.Feedback;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Bookings;

/// <summary>Reads a booking's status as booking systems spell it, with the words of a donation log and some more.</summary>
internal sealed class BookingStatusCells(Table table)
{
    private readonly int[] places = [.. OutcomeCells.Columns.Select(table.Header.Find).Where(at => at >= 0)];

    /// <summary>The first of the file's columns, or -1.</summary>
    public int At => places.FirstOrDefault(-1);

    public static BookingStatus StatusOf(Outcome outcome) =>
        outcome switch
        {
            Outcome.Done => BookingStatus.Donated,
            Outcome.Missed => BookingStatus.NoShow,
            Outcome.Cancelled => BookingStatus.Cancelled,
            Outcome.Deferred or Outcome.DeferredForGood => BookingStatus.Deferred,
            _ => BookingStatus.Booked,
        };

    /// <summary>A file with no such column lists what is booked.</summary>
    public Outcome Read()
    {
        var outcome = At < 0 ? Outcome.Booked : Outcome.Unstated;
        foreach (var at in places.Where(at => !table.IsMissing(at)))
        {
            var read = Of(table.Meant(at, table.Raw(at)))
                ?? table.Refuse<Outcome>(
                    at,
                    $"{RowProblem.Quote(table.Raw(at))} is not {EnumText.Expected<BookingStatus>()}."
                );
            outcome = read > outcome ? read : outcome;
        }

        return outcome == Outcome.Unstated ? table.Refuse<Outcome>(At, "The value is missing.") : outcome;
    }

    // In a log, "accepted" and "yes" mean that blood was given. Here they may only confirm the booking.
    private static Outcome? Of(ReadOnlySpan<char> cell) =>
        Column.KeyOf(cell) switch
        {
            "confirmed"
            or "unconfirmed"
            or "accepted"
            or "active"
            or "reserved"
            or "tentative"
            or "rebooked"
            or "arrived"
            or "checkedin" => Outcome.Booked,
            "attended" or "gave" => Outcome.Done,
            "didnotshow" or "failedtoattend" or "fta" => Outcome.Missed,
            "deleted" or "latecancel" or "latecancellation" => Outcome.Cancelled,
            var key when key.StartsWith("cancel", StringComparison.Ordinal) => Outcome.Cancelled,
            "ok" => null,
            _ when Words.Boolean(cell) is not null => null,
            _ => OutcomeCells.Of(cell) is not Outcome.OptedOut and var read ? read : null,
        };
}
