using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Finds every column that may bar a donor. One whose sense is unclear stops the import, since passing over it could
/// lose a bar.
/// </summary>
internal static partial class BarHeaders
{
    private const string Meaning = "a donor must not be notified";
    private const RegexOptions Spaced = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    // The fields that map can name. Deferred and eligible alone are values of a status, and would pass for headers.
    private static readonly Dictionary<Column, BarSense> Fields = new()
    {
        [new("optedIn")] = BarSense.OptedIn,
        [new("optedOut")] = BarSense.OptedOut,
        [new("isEligible")] = BarSense.Eligible,
        [new("isDeferred")] = BarSense.Deferred,
        [new("status")] = BarSense.Status,
        [new("pausedUntil", "pause until", "paused till", "snoozed until")] = BarSense.PausedUntil,
        [new("deferredUntil")] = BarSense.DeferredUntil,
        [new("nextEligibleOn")] = BarSense.NextEligibleOn,
        [
            new(
                "lastDonatedOn",
                "last donated",
                "last donated at",
                "last donated date",
                "last donation",
                "last donation date",
                "date of last donation"
            )
        ] = BarSense.LastDonatedOn,
    };

    private static readonly Dictionary<BarSense, Regex> Patterns = new()
    {
        [BarSense.OptedIn] = OptedIn(),
        [BarSense.OptedOut] = OptedOut(),
        [BarSense.Eligible] = Eligible(),
        [BarSense.Deferred] = Deferred(),
        [BarSense.PermanentlyDeferred] = PermanentlyDeferred(),
        [BarSense.Status] = Status(),
        [BarSense.PausedUntil] = PausedUntil(),
        [BarSense.DeferredUntil] = DeferredUntil(),
        [BarSense.NextEligibleOn] = NextEligibleOn(),
        [BarSense.LastDonatedOn] = LastDonatedOn(),
    };

    public static IEnumerable<Column> Columns => Fields.Keys;

    /// <exception cref="BadInputException">A column may bar donors, and the request does not say how.</exception>
    public static List<BarColumn> Find(Staging staging)
    {
        var names = staging.Table.Header.Names;
        var found = FindFields(staging.Table).ToList();
        foreach (var place in staging.Unread.ToList())
        {
            if (SenseOf(names[place]) is { } sense)
            {
                Claim(place, sense);
            }
        }

        if (found.Exists(column => column.IsDeferral))
        {
            foreach (var place in staging.Unread.Where(at => DeferralDetail().IsMatch(KeyOf(names[at]))).ToList())
            {
                Claim(place, BarSense.DeferralDetail);
            }
        }

        staging.Findings.Columns.Barring.UnionWith(found.Select(column => column.Place));
        ColumnGuard.RefuseHeaders(staging, Meaning, name => IsDoubtful(name, found), Advice);
        return found;

        void Claim(int place, BarSense sense)
        {
            found.Add(new(place, sense));
            staging.Claim(place);
        }
    }

    /// <summary>Whether a column may bar donors, in a file that has none of the columns which do.</summary>
    public static bool MayBar(string header) =>
        SenseOf(header) is not (null or BarSense.LastDonatedOn) || IsDoubtful(header, []);

    public static UnclearValues NoUnclearValues(Staging staging) =>
        new(staging, Meaning, header =>
            $"With map=isEligible:{header}, every value of the column that is not known to be harmless defers its donor."
        );

    /// <summary>Whether the column tells how or why consent was given or withdrawn, beside one that holds it.</summary>
    public static bool IsConsentNote(string header, List<BarColumn> found) =>
        found.Exists(column => column.IsConsent) && ConsentNote().IsMatch(KeyOf(header));

    private static IEnumerable<BarColumn> FindFields(Table table)
    {
        foreach (var (field, sense) in Fields)
        {
            var place = table.Header.Find(field);
            if (place < 0)
            {
                continue;
            }

            var header = table.Header.Names[place];
            var own = SenseOf(header);
            if (own is not null && YesBars(own.Value) is { } bars && YesBars(sense) == !bars)
            {
                throw new BadInputException(
                    $"'map' reads {RowProblem.Quote(header)} as {field.Name}, which is the opposite of its name."
                );
            }

            yield return new(
                place,
                own == BarSense.PermanentlyDeferred && sense == BarSense.Deferred ? own.Value : sense
            );
        }
    }

    private static bool? YesBars(BarSense sense) =>
        sense switch
        {
            BarSense.OptedIn or BarSense.Eligible => false,
            BarSense.OptedOut or BarSense.Deferred or BarSense.PermanentlyDeferred => true,
            _ => null,
        };

    private static string Advice(string header) =>
        $"map=optedIn:{header} or map=isEligible:{header} if yes allows notifications, "
        + $"map=optedOut:{header} or map=isDeferred:{header} if yes forbids them, "
        + $"map=deferredUntil:{header} or map=nextEligibleOn:{header} for a date";

    private static bool IsDoubtful(string header, List<BarColumn> found)
    {
        var key = KeyOf(header);
        var words = ColumnGuard.WordsOf(header);
        var soundsLikeBar = DoubtfulKey().IsMatch(key) || DoubtfulWords().IsMatch(words);
        return soundsLikeBar && !DateOfConsent().IsMatch(key) && !IsConsentNote(header, found);
    }

    private static string KeyOf(string header) => Column.KeyOf(Legend().Replace(header, ""));

    private static BarSense? SenseOf(string header)
    {
        var key = KeyOf(header);
        return Patterns
            .Where(pattern => pattern.Value.IsMatch(key))
            .Select(BarSense? (pattern) => pattern.Key)
            .FirstOrDefault();
    }

    [GeneratedRegex(
        @"[(\[]\s*(y/n|yes/no|1/0|0/1|true/false|[dmy]{1,4}([-/.][dmy]{1,4}){2})\s*[)\]]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Legend();

    [GeneratedRegex(
        """
            ^(is|has)? (opt(ed)?in | consent(ed|given|tocontact)? | subscribed | contactable | (ok|okay)tocontact
                | (can|may)contact | notify) (flag|status|yn)?$
            """,
        Spaced
    )]
    private static partial Regex OptedIn();

    [GeneratedRegex(
        """
            ^(is|has|dateof)? (opt(ed)?out | unsubscribed? | (donot|dont|no)(contact|notify|disturb) | dn[cd]
                | suppress(ed)? | (consent)?withdrawn | deceased) (flag|status|yn|at|on|date)?$
            """,
        Spaced
    )]
    private static partial Regex OptedOut();

    [GeneratedRegex(
        """
            ^(is)?(donor|currently)? (eligible(todonate|fordonation|now)? | eligibility(status)? | (can|fitto)donate)
                (flag|yn)?$
            """,
        Spaced
    )]
    private static partial Regex Eligible();

    [GeneratedRegex(
        """
            ^(is|has)?(donor|currently|temp(orary|orarily)?)? (deferr?(ed|al) | ineligible | noteligible)
                (flag|yn|status|type)?$
            """,
        Spaced
    )]
    private static partial Regex Deferred();

    [GeneratedRegex(
        """
            ^(is|has)? ((perm(anent(ly)?)? | indefinite(ly)?)(deferr?(ed|al) | ineligible)
                | deferr?(ed|al)(permanent(ly)? | indefinitely) | bl[ao]cklisted) (flag|yn|status)?$
            """,
        Spaced
    )]
    private static partial Regex PermanentlyDeferred();

    [GeneratedRegex("^(donor|account|registration|membership|record|current|contact|medical)?status$")]
    private static partial Regex Status();

    [GeneratedRegex("^(paused?|snoozed?)(until|till?|to|upto|through|thru|ends?)(on|date)?$")]
    private static partial Regex PausedUntil();

    [GeneratedRegex(
        """
            ^(temp(orary|orarily)?)? ((defer(r?ed|r?al|ment)? | ineligible | noteligible | suspended | blocked | barred)
                (until|till?|to|upto|through|thru|ends?|expiry|expires|expiration) | endofdeferral | eligibleafter)
                (on|date)?$
            """,
        Spaced
    )]
    private static partial Regex DeferredUntil();

    // "Eligible after" is an end of deferral, since the day that it names is still barred.
    [GeneratedRegex(
        """
            ^(dateof)? (next(donation)?(eligible|eligibility)(donation|todonate)?(on|date|day)?
                | (eligible|eligibility|candonate)(todonate)?(again)?(from|on|date|again)(date)?
                | (earliest|nextpossible)(next)?donation(date)? | reinstate(ment)?(on|date))$
            """,
        Spaced
    )]
    private static partial Regex NextEligibleOn();

    [GeneratedRegex(
        """
            ^(dateof)?(last|latest|mostrecent|previous)(blood)?donat(ed|ion)(on|at|date|dt|time|datetime)?$
                | ^donat(ed|ion)(on|date|datetime)$ | ^dateofdonation$
            """,
        Spaced
    )]
    private static partial Regex LastDonatedOn();

    [GeneratedRegex(
        """
            ^defer(r?ed|r?al)(reason|code|on|date|from|since|start|startdate|notes?|remarks?)$
                | ^(reason(for|of)|dateof)deferr?al$
            """,
        Spaced
    )]
    private static partial Regex DeferralDetail();

    [GeneratedRegex(
        """
            opt(ed|s)?(in|out) | consent | subscri
                | (donot|dont)(contact|notify|call|sms|text|e?mail|send|disturb|bleed)
                | nocontact | contactable | suppress | withdr[ae]w | revoked | bl[ao]ck(ed|list) | permission
                | (allow|receive|wants?)(contact|notif|sms|alert) | notifications?(enabled|allowed|on$|off$)
                | defer | eligib | suspen[ds] | disqualif | quarantin | deceased | (can|cannot|ableto|willingto)donate
                | nextdonation | sincelastdonation | einwillig | abgemeldet | gesperrt | d[eé]sinscri | ajourn | diferid
                | ^(is)?(donor)?((in)?active | deleted | disabled | enabled | stop | notifications | availab(le|ility))$
            """,
        Spaced
    )]
    private static partial Regex DoubtfulKey();

    // These would also match inside harmless words, as ban does in bank.
    [GeneratedRegex(
        """
            \b(ban(ned)? | barred | (on\ )?hold | paused? | snoozed? | exclu(ded?|sion) | (un)?fit | dead | death | died
                | reject(ed|ion) | restrict(ed|ions?) | archived | (de|in)activ(e|ated) | retired | reactive
                | tti | hiv | hbsag | hbv | hcv | hepatitis | syphilis | vdrl | pregnant)\b
            """,
        Spaced
    )]
    private static partial Regex DoubtfulWords();

    [GeneratedRegex("(opt|consent|subscri|contact|suppress|withdr).*(reason|source|method|version|channel)$")]
    private static partial Regex ConsentNote();

    [GeneratedRegex(
        "^((opt(ed)?in|consent(ed)?|subscri(bed|ption))(date|at|on|time|timestamp)|dateof(optin|consent))$"
    )]
    private static partial Regex DateOfConsent();
}
