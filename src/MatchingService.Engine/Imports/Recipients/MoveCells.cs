using MatchingService.Engine.Register;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The cells of an availability file that say where a closed date takes place instead.</summary>
internal sealed class MoveCells(Staging staging, KnownRecipients recipients)
{
    private static readonly Column Recipient = new("movedTo.recipientId", "moved to recipient", "moved to site");
    private static readonly Column Date = new("movedTo.date");

    /// <summary>A recipient's id, or else a date.</summary>
    private static readonly Column Either = new("movedTo");

    private readonly Table table = staging.Table;

    public static Column[] Columns => [Recipient, Date, Either];

    /// <summary>The first of its columns, or -1.</summary>
    public int At => Columns.Select(table.Header.Find).FirstOrDefault(at => at >= 0, -1);

    /// <returns>Null for none. A list keeps its old rows, so the move of a past date is passed over.</returns>
    public MovedTo? Read(KnownRecipient? from, DateEntry range)
    {
        var today = staging.Dates.EarliestToday;
        if (from is null || range.Last < today)
        {
            return null;
        }

        var either = table.Header.Find(Either);
        var named = recipients.Find(table.Text(either));
        var id = table.Id(table.Header.Find(Recipient)) ?? named?.Id;
        var date = table.Date(table.Header.Find(Date)) ?? (named is null ? table.Date(either) : null);
        if (id is null && date is null)
        {
            return null;
        }

        id ??= from.Id;
        var to = date ?? range.Last;
        var nearest = to >= range.First && to <= range.Last ? to : range.First;
        return
            MoveCheck.FaultOf((from.Id, nearest), (id, to), from.RegionId, recipients.Find(id)?.RegionId, today)
                is { } fault
            ? table.Refuse<MovedTo>(At, $"movedTo {fault}.")
            : new() { RecipientId = id, Date = date };
    }

    /// <summary>Rejects the moves of dates that would be open, by what the row says over what is stored.</summary>
    public Task RejectOpenDatesAsync() =>
        At < 0
            ? Task.CompletedTask
            : staging.RejectAsync(
                At,
                """
                moved_to_recipient_id IS NOT NULL AND EXISTS (
                    SELECT FROM generate_series(0, s.until - s.date) AS n JOIN recipients p ON p.id = s.recipient_id
                    LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = s.date + n
                    WHERE recipient_is_open(p, jsonb_populate_record(a, jsonb_strip_nulls(jsonb_build_object(
                        'available', s.available, 'slots', s.date_slots, 'probability', s.probability))), s.date + n, s.date + n))
                """,
                $"'movedTo {MoveCheck.NeedsClosedDate}.'"
            );
}
