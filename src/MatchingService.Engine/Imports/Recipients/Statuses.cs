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

    /// <summary>Closed on the row's dates. On a row with none it is <see cref="Suspended"/>.</summary>
    Closed,

    /// <summary>Closed on every date, until a list says otherwise.</summary>
    Suspended,
    Retired,
}

/// <summary>The words with which lists say that a place is open, closed or gone.</summary>
internal static partial class Statuses
{
    public static Doubts Doubts { get; } =
        new(
            "a place is closed",
            header => DoubtfulHeader().IsMatch(ColumnGuard.WordsOf(header)),
            cell => DoubtfulRemark().IsMatch(cell),
            header => $"map=status:{header} if it holds words such as open or closed, map=closed:{header} if yes closes"
        );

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
            or "reopened"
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
            "inactive"
            or "notactive"
            or "deactivated"
            or "disabled"
            or "shut"
            or "nonoperational"
            or "notoperational"
            or "nonfunctional"
            or "temporarilyunavailable"
            or "closeduntilfurthernotice" => SiteStatus.Suspended,
            "retired"
            or "archived"
            or "deleted"
            or "removed"
            or "decommissioned"
            or "discontinued"
            or "defunct"
            or "shutdown"
            or "closeddown"
            or "permanentlyclosed"
            or "closedpermanently" => SiteStatus.Retired,
            _ => null,
        };

    [GeneratedRegex(
        @"clos|cancel|suspen|postpon|resched|retir|inactiv|expir|revok|shut|ceas|terminat|moved"
            + @"|relocat|paus|hold|pending|tentativ|propos|draft|reject|renovat|\b(not?|non|full)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MayClose();

    /// <summary>A remark that can only mean that the place takes no donors.</summary>
    [GeneratedRegex(
        @"^\W*(currently )?(non\W*(functional|operational)|licen[cs]e (cancell?ed|revoked|suspended)"
            + @"|(temporarily|permanently) closed\W*$)",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex ClosingRemark();

    [GeneratedRegex(
        @"\b(status|cancel\w*|closed|closure|postpone\w*|reschedule\w*|suspen\w*|moved|relocated|new date|deleted"
            + @"|retired|(in)?active|called off|unavailable|blackout)\b"
    )]
    private static partial Regex DoubtfulHeader();

    [GeneratedRegex(
        @"\b(cancell?ed|postponed|called off|rescheduled|suspended|(temporarily|permanently|now) closed)\b"
            + @"|\bnon\W*(functional|operational)|^\W*(closed|inactive|retired|moved to)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex DoubtfulRemark();
}
