using System.Globalization;
using MatchingService.Core;
using MatchingService.Tables.Calendars;

namespace MatchingService.Tables.Forms;

/// <summary>
/// An iCalendar file as a table with a row for each occurrence. A row's number is the line at which its event begins.
/// </summary>
internal sealed class CalendarRows(IReadOnlyList<Occurrence> occurrences) : RowSource
{
    public const string Location = "LOCATION";
    public const string Summary = "SUMMARY";
    public const string Uid = "UID";

    private static readonly string[] Headers =
    [
        "id",
        Location,
        Summary,
        Uid,
        "latitude",
        "longitude",
        "date",
        "until",
        "available",
        "dateSlots",
    ];

    private int next;

    public Occurrence Current => occurrences[next - 1];

    public override CellKind KindPastTheEnd => CellKind.Absent;

    public static Layout Find(TextFile file, DateOnly from, TableOptions options)
    {
        if (file.Length > TableLimits.CalendarBytes)
        {
            throw new BadInputException(
                $"The calendar is larger than {TableLimits.CalendarBytes >> 20} MiB, which is the limit."
            );
        }

        using var text = file.OpenText();
        var contents = CalendarContents.Read(text, from, options);
        return new(() => new CalendarRows(contents.Occurrences), Headers, 0) { Calendar = contents };
    }

    public override void Dispose() { }

    protected override bool Fill()
    {
        if (next == occurrences.Count)
        {
            return false;
        }

        var occurrence = occurrences[next++];
        var entry = occurrence.Entry;
        Row = entry.Line;
        Fault = occurrence.Fault;
        if (Fault is not null)
        {
            return true;
        }

        Put("id", entry.RecipientId);
        Put(Location, entry.Location);
        Put(Summary, entry.Title.Name);
        Put(Uid, entry.Uid);
        Put("latitude", entry.Point?.Latitude.ToString(CultureInfo.InvariantCulture), CellKind.Number);
        Put("longitude", entry.Point?.Longitude.ToString(CultureInfo.InvariantCulture), CellKind.Number);
        Put("date", Spell(occurrence.Start));
        Put("until", Spell(occurrence.LastMoment));
        Put("available", occurrence.IsOff || occurrence.IsClosure ? "no" : "yes");
        Put("dateSlots", occurrence.IsOff || occurrence.IsClosure ? null : entry.Slots);
        return true;
    }

    private void Put(string header, string? value, CellKind kind = CellKind.Text)
    {
        if (value is not null)
        {
            Set(Array.IndexOf(Headers, header), value, kind);
        }
    }

    private static string Spell(DateTime time) => time.ToString("yyyy-MM-ddTHH:mm:ssK", CultureInfo.InvariantCulture);
}
