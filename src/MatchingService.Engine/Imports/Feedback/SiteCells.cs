using MatchingService.Engine.Imports.Recipients;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Feedback;

/// <summary>Reads where a visit took place, from a recipient's id or from a name that only one has.</summary>
internal sealed class SiteCells(Table table, IEnumerable<Column> columns)
{
    private static readonly string[] Nouns = ["recipient", "centre", "center", "site", "blood bank", "venue", "camp"];
    private static readonly string[] Others =
    [
        "blood centre",
        "blood center",
        "donation centre",
        "donation center",
        "donation site",
        "collection centre",
        "collection center",
        "collection site",
        "drive id",
    ];

    private readonly KnownRecipients known = new();
    private readonly int[] places = [.. columns.Select(table.Header.Find).Where(at => at >= 0)];

    /// <summary>One for each header, with ids before names, since a file may well have several of them.</summary>
    public static Column[] Columns { get; } =
    [
        .. Nouns
            .SelectMany(noun => new[] { $"{noun} id", $"{noun} code" })
            .Concat(Nouns.SelectMany(noun => new[] { noun, $"{noun} name" }))
            .Concat(Others)
            .Select(Headed),
    ];

    /// <summary>The first of the file's columns, or -1.</summary>
    public int At => places.FirstOrDefault(-1);

    public static Column Headed(string header) => new("recipientId", header);

    public Task LoadAsync(Staging staging) => At < 0 ? Task.CompletedTask : known.LoadAsync(staging);

    /// <param name="fault">Why the row's site is not known; null where it is, or the row names none.</param>
    public KnownRecipient? Read(out (int At, string Message)? fault)
    {
        fault = null;
        foreach (var at in places)
        {
            if (table.Text(at) is not { } text)
            {
                continue;
            }

            var sites = known.Matches(text);
            if (sites is [var only])
            {
                fault = null;
                return only;
            }

            fault ??= (
                at,
                sites.Length == 0
                    ? $"No recipient has the id or the name {RowProblem.Quote(text)}."
                    : $"Several recipients are named {RowProblem.Quote(text)}, so it needs its id."
            );
        }

        return null;
    }
}
