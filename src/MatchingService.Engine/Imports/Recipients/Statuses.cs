using System.Text.RegularExpressions;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>What a status says of a recipient or of a date. A later member outweighs an earlier one.</summary>
internal enum SiteStatus
{
    Unstated,
    Open,

    /// <summary>Closed on the row's dates. On a row with none it retires the recipient.</summary>
    Closed,
    Retired,
}

/// <summary>The words with which lists say that a place is open, closed or gone.</summary>
internal static partial class Statuses
{
    public static SiteStatus Status(this Table table, int column)
    {
        if (table.IsMissing(column) || table.IsIgnoredValue(column, table.Raw(column)))
        {
            return SiteStatus.Unstated;
        }

        var cell = table.Raw(column);
        var status = Of(cell);
        if (status is null && MayClose().IsMatch(cell))
        {
            table.Reject(
                column,
                $"{RowProblem.Quote(cell)} may mean that donors must not come. "
                    + "Write open, closed or retired, or name the column in 'ignore'."
            );
        }
        else if (status is null)
        {
            table.WarnOnce(column, "This column has values other than open, closed or retired. They change nothing.");
        }

        return status ?? SiteStatus.Unstated;
    }

    /// <summary>A yes-or-no column such as "cancelled", in which a tick or a status may stand for the answer.</summary>
    public static SiteStatus Flag(this Table table, int column, SiteStatus yes, SiteStatus no)
    {
        var cell = table.Raw(column);
        if (Words.Boolean(cell) is null && Of(cell) is { } named)
        {
            return named == SiteStatus.Open ? named : Strictest(yes, no);
        }

        var answer = cell is "x" or "X" ? true : table.Boolean(column);
        return answer is null ? SiteStatus.Unstated
            : answer.Value ? yes
            : no;
    }

    public static SiteStatus Strictest(SiteStatus one, SiteStatus other) => one > other ? one : other;

    public static SiteStatus? Of(ReadOnlySpan<char> text) =>
        Column.KeyOf(text) switch
        {
            "open"
            or "active"
            or "operational"
            or "operating"
            or "functional"
            or "available"
            or "enabled"
            or "live"
            or "confirmed"
            or "scheduled"
            or "planned"
            or "approved"
            or "upcoming"
            or "ongoing"
            or "completed"
            or "yes"
            or "y"
            or "true"
            or "1" => SiteStatus.Open,
            "closed"
            or "close"
            or "off"
            or "cancelled"
            or "canceled"
            or "calledoff"
            or "postponed"
            or "unavailable"
            or "notavailable"
            or "holiday"
            or "suspended"
            or "temporarilyclosed"
            or "closedtemporarily"
            or "no"
            or "n"
            or "false"
            or "0" => SiteStatus.Closed,
            "retired"
            or "inactive"
            or "notactive"
            or "deactivated"
            or "disabled"
            or "archived"
            or "deleted"
            or "removed"
            or "decommissioned"
            or "discontinued"
            or "defunct"
            or "shut"
            or "shutdown"
            or "closeddown"
            or "permanentlyclosed"
            or "closedpermanently"
            or "nonoperational"
            or "notoperational"
            or "nonfunctional" => SiteStatus.Retired,
            _ => null,
        };

    [GeneratedRegex(
        @"clos|cancel|suspen|postpon|resched|retir|inactiv|expir|revok|shut|ceas|terminat|moved"
            + @"|relocat|paus|hold|pending|tentativ|propos|draft|reject|renovat|\b(not?|non|full)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MayClose();
}
