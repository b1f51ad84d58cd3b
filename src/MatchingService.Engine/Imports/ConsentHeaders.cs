using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

internal enum ConsentSense
{
    /// <summary>Yes means that the donor may be notified.</summary>
    OptedIn,

    /// <summary>Yes, or a date, means that the donor opted out.</summary>
    OptedOut,
}

/// <summary>
/// Finds every column that speaks of consent. One whose sense is unclear stops the import, since passing over it could
/// lose an opt-out.
/// </summary>
internal static partial class ConsentHeaders
{
    public static readonly Column OptedIn = new("optedIn"),
        OptedOut = new("optedOut");

    public static List<(int Place, ConsentSense Sense)> Find(Staging staging)
    {
        var header = staging.Table.Header;
        var found = new List<(int Place, ConsentSense Sense)>();
        foreach (var (column, sense) in new[] { (OptedIn, ConsentSense.OptedIn), (OptedOut, ConsentSense.OptedOut) })
        {
            if (header.Find(column) is >= 0 and var place)
            {
                found.Add(
                    SenseOf(header.Names[place]) is { } own && own != sense
                        ? throw new BadInputException(
                            $"'map' reads {RowProblem.Quote(header.Names[place])} as {column.Name}, "
                                + "which is the opposite of its name."
                        )
                        : (place, sense)
                );
            }
        }

        foreach (var place in staging.Unread.ToList())
        {
            if (SenseOf(header.Names[place]) is { } sense)
            {
                found.Add((place, sense));
                staging.Claim(place);
            }
        }

        var doubtful = staging
            .Unread.Select(place => header.Names[place])
            .FirstOrDefault(name =>
                Column.KeyOf(name) is var key
                && Doubtful().IsMatch(key)
                && !DateOfConsent().IsMatch(key)
                && !(found.Count > 0 && Note().IsMatch(key))
            );
        if (doubtful is not null)
        {
            throw new BadInputException(
                $"The column {RowProblem.Quote(doubtful)} may say who must not be notified. Say how to read it: "
                    + $"map=optedIn:{doubtful} if yes allows "
                    + $"notifications, map=optedOut:{doubtful} if yes forbids them, or ignore={doubtful}."
            );
        }

        return found;
    }

    private static ConsentSense? SenseOf(string header) =>
        Column.KeyOf(Legend().Replace(header, "")) is var key && Allows().IsMatch(key) ? ConsentSense.OptedIn
        : Forbids().IsMatch(key) ? ConsentSense.OptedOut
        : null;

    [GeneratedRegex(@"\(\s*(y/n|yes/no|1/0|0/1|true/false)\s*\)", RegexOptions.IgnoreCase)]
    private static partial Regex Legend();

    [GeneratedRegex(
        "^(is|has)?(opt(ed)?in|consent(ed|given|tocontact)?|subscribed|contactable|(ok|okay)tocontact|(can|may)contact|notify)(flag|status|yn)?$"
    )]
    private static partial Regex Allows();

    [GeneratedRegex(
        "^(is|has|dateof)?(opt(ed)?out|unsubscribed?|(donot|dont|no)(contact|notify|disturb)|dn[cd]|suppress(ed)?|(consent)?withdrawn|deceased)"
            + "(flag|status|yn|at|on|date)?$"
    )]
    private static partial Regex Forbids();

    [GeneratedRegex(
        "opt(ed|s)?(in|out)|consent|subscri|(donot|dont)(contact|notify|call|sms|text|e?mail|send|disturb)|nocontact|contactable|"
            + "suppress|withdr[ae]w|revoked|bl[ao]ck(ed|list)|"
            + "permission|(allow|receive|wants?)(contact|notif|sms|alert)|notifications?(enabled|allowed|on$|off$)|einwillig|abgemeldet|desinscri|désinscri|"
            + "^(is)?((in)?active|deleted|disabled|enabled|excluded|paused|deferred|stop|notifications)$"
    )]
    private static partial Regex Doubtful();

    // How or why a choice was made, which adds nothing where another column holds the choice.
    [GeneratedRegex("(reason|source|method|version|channel)$")]
    private static partial Regex Note();

    [GeneratedRegex(
        "^((opt(ed)?in|consent(ed)?|subscri(bed|ption))(date|at|on|time|timestamp)|dateof(optin|consent))$"
    )]
    private static partial Regex DateOfConsent();
}
