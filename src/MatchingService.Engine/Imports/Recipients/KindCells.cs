using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>A recipient's kind, in the service's words or in those of a blood bank's list.</summary>
internal sealed class KindCells(Table table)
{
    private static readonly Column Kind = new("kind", "recipient kind", "recipient type");

    /// <summary>It may hold something else, such as "Government", so a word that is no kind is passed over.</summary>
    private static readonly Column Type = new(
        "type",
        "site type",
        "location type",
        "facility type",
        "venue type",
        "centre type",
        "center type"
    );

    private static readonly string[] EventWords =
    [
        "event",
        "mobile",
        "camp",
        "drive",
        "blooddrive",
        "bloodmobile",
        "bus",
        "van",
        "temporary",
        "popup",
        "outreach",
        "oneoff",
        "dynamic",
    ];
    private static readonly string[] StaticWords = ["static", "fixed", "permanent", "stationary", "inhouse"];

    /// <summary>These are static unless another word says otherwise, as in "mobile blood bank".</summary>
    private static readonly string[] BuildingWords = ["bank", "bloodbank", "hospital", "centre", "center"];

    private readonly int kindAt = table.Header.Find(Kind);
    private readonly int typeAt = table.Header.Find(Type);

    public static Column[] Columns => [Kind, Type];

    public RecipientKind? Read()
    {
        if (!table.IsMissing(kindAt))
        {
            return Parse(table.Raw(kindAt)) ?? table.Choice<RecipientKind>(kindAt);
        }

        var kind = Parse(table.Raw(typeAt));
        if (kind is null && !table.IsMissing(typeAt))
        {
            table.WarnOnce(
                typeAt,
                "Values that name no kind, as mobile, camp or permanent do, leave the kind as it is."
            );
        }

        return kind;
    }

    private static RecipientKind? Parse(ReadOnlySpan<char> text)
    {
        var words = text.ToString()
            .Split(' ', '_', '-', '/', '(')
            .Select(word => Column.KeyOf(word))
            .Append(Column.KeyOf(text))
            .ToList();
        bool Says(string[] list) =>
            words.Exists(word => list.Contains(word) || (word.EndsWith('s') && list.Contains(word[..^1])));

        var isEvent = Says(EventWords);
        var isStatic = Says(StaticWords) || (!isEvent && Says(BuildingWords));
        return isEvent == isStatic ? null
            : isEvent ? RecipientKind.Event
            : RecipientKind.Static;
    }
}
