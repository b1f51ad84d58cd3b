using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>Free text that messages quote, such as an address. No rule reads it, so it never rejects a row.</summary>
internal sealed class WordingCell
{
    public static readonly Column Address = new("address", "street address", "full address", "postal address")
    {
        TakesFirst = true,
    };

    /// <summary>Hours that are only text. A recipient's <see cref="WeekdayCells.Hours"/> give its weekdays too.</summary>
    public static readonly Column ServiceTime = new("serviceTime", "service hours") { TakesFirst = true };

    public static readonly Column DateHours = new("hours", "opening hours", "timings", "timing") { TakesFirst = true };

    private readonly Staging staging;
    private readonly int at;
    private readonly int maxLength;

    /// <summary>The column counts as unread until <see cref="Claim"/>, so that the guard watches it for closures.</summary>
    /// <param name="preferredAt">A column that something else reads too, and that beats this one; -1 for none.</param>
    public WordingCell(Staging staging, Column column, int maxLength, int preferredAt = -1)
    {
        this.staging = staging;
        this.maxLength = maxLength;
        at = preferredAt >= 0 ? preferredAt : staging.Table.Header.Find(column);
        staging.Table.Header.Unmatch(column);
    }

    public bool Exists => at >= 0;

    public void Claim() => staging.Claim(at);

    public string? Read()
    {
        if (!Exists)
        {
            return null;
        }

        var table = staging.Table;
        var (text, fault) = table.Attempt(() => table.Text(at, maxLength));
        if (fault is not null)
        {
            staging.Findings.Warning(new(table.Row, table.Header.Names[at], $"{fault} It was passed over."));
        }

        return fault is null ? text?.ReplaceLineEndings("\n") : null;
    }
}
