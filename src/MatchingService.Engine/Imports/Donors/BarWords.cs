using System.Buffers;
using System.Collections.Frozen;
using System.Text.RegularExpressions;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>What one cell says of a donor. Among the bars, a later one is the stronger.</summary>
internal enum BarStatus
{
    /// <summary>The cell is empty, or says nothing of bars.</summary>
    Silent,
    Unreadable,
    Clear,

    /// <summary>Deferred, until the row's end of deferral if it has one.</summary>
    Deferred,

    /// <summary>Unable to give now, which an end date long past does not explain.</summary>
    Ineligible,
    DeferredForGood,
    OptedOut,
}

/// <summary>
/// The words with which registers bar a donor, or clear them. They match in any case and punctuation.
/// </summary>
internal static class BarWords
{
    private const int LongestWord = 40;

    // These are an opt-out in any column.
    private static readonly FrozenSet<string> OptOuts = Keys(
            "opted out, opt out, unsubscribed, do not contact, do not notify, consent withdrawn, deceased"
        )
        .ToFrozenSet();

    private static readonly FrozenDictionary<string, BarStatus> Known = new Dictionary<BarStatus, IEnumerable<string>>
    {
        [BarStatus.OptedOut] = OptOuts.Concat(
            Keys(
                "withdrawn, withdrew, revoked, declined, refused, denied, stop, do not call, dnc, "
                    + "suppressed, dead, died, deleted, removed"
            )
        ),
        [BarStatus.DeferredForGood] = Keys(
            "permanently deferred, deferred permanently, permanent deferral, indefinitely deferred, "
                + "indefinite deferral, permanently ineligible, blocklisted, blacklisted, blocked, banned, barred"
        ),
        [BarStatus.Ineligible] = Keys("ineligible, not eligible, unfit, disqualified"),
        [BarStatus.Deferred] = Keys(
            "deferred, temporarily deferred, temporary deferral, temp deferred, suspended, on hold, paused"
        ),
        [BarStatus.Clear] = Keys(
            "opted in, opt in, subscribed, consented, active, eligible, not deferred, no deferral, ok, fit, available, "
                + "approved, accepted, verified, confirmed, registered, enabled, valid, current, new, first time, "
                + "regular, repeat, returning, lapsed, voluntary, replacement, donated, completed, reinstated"
        ),
    }
        .SelectMany(group => group.Value.Select(key => KeyValuePair.Create(key, group.Key)))
        .ToFrozenDictionary();

    // Free text that holds one of these may bar its donor.
    private static readonly string[] Hints =
    [
        .. (
            "deferred, deferral, ineligible, not eligible, unfit, blacklist, blocklist, banned, barred, suspended, "
            + "on hold, inactive, reactive, do not, don't, dont, no contact, opt out, opt-out, opted out, opted-out, "
            + "unsubscribe, withdrawn, withdrew, deceased, passed away"
        ).Split(", "),
    ];

    private static readonly SearchValues<string> AnyHint = SearchValues.Create(
        Hints,
        StringComparison.OrdinalIgnoreCase
    );

    private static readonly Regex HintAsWord = new(
        $@"(?<!\b(not|non|no|never)[- ])\b({string.Join('|', Hints)})(s|d|ed)?\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    );

    private static readonly Regex Permanence = new(
        @"(?<!\b(not|non|no)[- ])\b(perm\b|permanent|indefinite|life[- ]?(long|time)|for ?(life|good|ever)|bl[ao]cklist|banned)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    );

    private static readonly Regex RemarkHeader = new("reason|remark|note|comment", RegexOptions.IgnoreCase);

    /// <summary>Whether the reason for a deferral says that it never ends.</summary>
    public static bool CallsPermanent(ReadOnlySpan<char> cell) => Permanence.IsMatch(cell);

    /// <summary>Whether a column that matches no field may give the reason for a deferral.</summary>
    public static bool HoldsRemarks(string header) => RemarkHeader.IsMatch(header);

    public static BarStatus Read(ReadOnlySpan<char> cell, BarSense sense)
    {
        if (Words.Boolean(cell) is { } yes)
        {
            return ReadAnswer(yes, sense);
        }

        if (Words.IsMissingValue(cell))
        {
            return BarStatus.Silent;
        }

        var key = KeyOf(cell);
        var status = Known.TryGetValue(key, out var known) ? known : ReadUnderHeader(cell, key, sense);
        return (sense, status) switch
        {
            (BarSense.OptedIn or BarSense.OptedOut, >= BarStatus.Deferred) => BarStatus.OptedOut,

            // Under "Suppression status", active could mean either.
            (BarSense.OptedOut, BarStatus.Clear)
                when key is not ("optedin" or "optin" or "subscribed" or "consented") => BarStatus.Unreadable,
            (BarSense.Deferred or BarSense.PermanentlyDeferred, BarStatus.Clear) when key is "active" or "current" =>
                ReadAnswer(true, sense),
            (BarSense.PermanentlyDeferred, BarStatus.Deferred or BarStatus.Ineligible) => BarStatus.DeferredForGood,
            _ => status,
        };
    }

    /// <summary>
    /// What a cell says in a column that matches no field: an opt-out, something that may bar (unreadable), or nothing.
    /// </summary>
    public static BarStatus ReadFreeText(ReadOnlySpan<char> cell)
    {
        if (cell.Length < 3)
        {
            return BarStatus.Silent;
        }

        var key = char.IsAsciiDigit(cell[0]) ? "" : KeyOf(cell);
        if (Known.GetValueOrDefault(key) >= BarStatus.Deferred)
        {
            return OptOuts.Contains(key) ? BarStatus.OptedOut : BarStatus.Unreadable;
        }

        var hasHint = cell.ContainsAny(AnyHint) && !cell.Contains('@') && HintAsWord.IsMatch(cell);
        return hasHint ? BarStatus.Unreadable : BarStatus.Silent;
    }

    public static bool IsDate(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('1', '9')
        && (DateText.Parse(cell, DateOrder.Dmy) ?? DateText.Parse(cell, DateOrder.Mdy)) is not null;

    /// <summary>Whether a cell that should hold the last donation says that there was none.</summary>
    public static bool SaysNeverDonated(ReadOnlySpan<char> cell) =>
        !cell.ContainsAnyInRange('1', '9')
        && KeyOf(cell) is "never" or "neverdonated" or "notyet" or "firsttime" or "00000000";

    private static BarStatus ReadAnswer(bool yes, BarSense sense) =>
        sense switch
        {
            BarSense.OptedIn => yes ? BarStatus.Clear : BarStatus.OptedOut,
            BarSense.OptedOut => yes ? BarStatus.OptedOut : BarStatus.Clear,
            BarSense.Eligible => yes ? BarStatus.Clear : BarStatus.Ineligible,
            BarSense.Deferred => yes ? BarStatus.Deferred : BarStatus.Clear,
            BarSense.PermanentlyDeferred => yes ? BarStatus.DeferredForGood : BarStatus.Silent,
            BarSense.DeferralDetail => yes ? BarStatus.Deferred : BarStatus.Silent,
            _ => BarStatus.Unreadable,
        };

    // Words whose meaning comes from the header.
    private static BarStatus ReadUnderHeader(ReadOnlySpan<char> cell, string key, BarSense sense) =>
        (sense, key) switch
        {
            (BarSense.OptedIn, "in" or "given" or "granted") => BarStatus.Clear,
            (BarSense.OptedIn, "out" or "inactive") => BarStatus.OptedOut,
            (BarSense.Eligible, "inactive") => BarStatus.Ineligible,
            (BarSense.Deferred or BarSense.PermanentlyDeferred, "permanent" or "indefinite") =>
                BarStatus.DeferredForGood,
            (BarSense.Deferred, "temporary" or "temp") => BarStatus.Deferred,
            (BarSense.Deferred, "expired" or "ended" or "lifted" or "cleared") => BarStatus.Clear,
            (BarSense.DeferralDetail, _) => EndDateText.IsNone(cell) ? BarStatus.Silent : BarStatus.Deferred,
            (BarSense.OptedOut or BarSense.Deferred or BarSense.PermanentlyDeferred, _) when IsTickOrDate(cell) =>
                ReadAnswer(true, sense),
            _ => BarStatus.Unreadable,
        };

    private static bool IsTickOrDate(ReadOnlySpan<char> cell) => cell is "x" or "X" || IsDate(cell);

    private static string KeyOf(ReadOnlySpan<char> cell) => cell.Length <= LongestWord ? Column.KeyOf(cell) : "";

    private static IEnumerable<string> Keys(string phrases) =>
        phrases.Split(',').Select(phrase => Column.KeyOf(phrase));
}
