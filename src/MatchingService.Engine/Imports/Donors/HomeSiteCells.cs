using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// A donor's home site, by a recipient's id or name. A value that names none is only a warning, since a rejected list
/// would also hold back its opt-outs.
/// </summary>
internal sealed class HomeSiteCells
{
    private const int MostValuesReported = 20;

    private readonly Staging staging;
    private readonly Field<string?> home;
    private readonly HashSet<string> reported = [];
    private readonly int place;
    private Dictionary<string, Recipient> byId = [];
    private ILookup<string, Recipient>? bySpelling;

    /// <param name="regionOfRow">The region that the current row names, which settles a name that several regions use.</param>
    public HomeSiteCells(Staging staging, Func<string?> regionOfRow)
    {
        this.staging = staging;
        place = staging.Table.Header.Find(Column);
        home = staging.Add(StagedColumn.Id("home_recipient_id"), Column, at => Read(at, regionOfRow()));
    }

    public static Column Column { get; } =
        new(
            "homeRecipientId",
            [
                .. from kind in new[] { "home", "usual", "preferred", "regular" }
                from site in new[]
                {
                    "recipient",
                    "site",
                    "centre",
                    "center",
                    "venue",
                    "donation centre",
                    "donation center",
                }
                from part in new[] { "", " id", " name", " code" }
                select $"{kind} {site}{part}",
            ]
        );

    /// <summary>Whether the current row names one.</summary>
    public bool IsGiven => home.Value is not null;

    public async Task PrepareAsync()
    {
        if (place < 0)
        {
            return;
        }

        byId = await staging.Db.Recipients.AsNoTracking().ToDictionaryAsync(site => site.Id, staging.Cancellation);
        bySpelling = byId
            .Values.SelectMany(site => new[] { site.Id, site.Name ?? site.Id }.Select(text => (SpellingOf(text), site)))
            .Distinct()
            .ToLookup(one => one.Item1, one => one.site);
    }

    /// <summary>Gives each new donor without coordinates those of their home site, and its region unless one is named.</summary>
    /// <param name="isStored">SQL that holds where the staged row <c>s</c> is stored already.</param>
    public Task PlaceAsync(string isStored) =>
        place < 0
            ? Task.CompletedTask
            : staging.ExecuteAsync(
                $"""
                UPDATE staged s SET latitude = r.latitude, longitude = r.longitude, region_id = r.region_id
                FROM recipients r
                WHERE r.id = s.home_recipient_id AND r.region_id = coalesce(s.region_id, r.region_id)
                    AND s.latitude IS NULL AND NOT s.rejected AND NOT {isStored}
                """
            );

    /// <summary>No edge crosses between regions, so such a site could only hide where the donor gave most.</summary>
    /// <param name="regionOfRow">SQL for the region of the staged row <c>s</c>.</param>
    public async Task DropThoseElsewhereAsync(string regionOfRow)
    {
        var isElsewhere =
            $"NOT rejected AND EXISTS (SELECT FROM recipients r WHERE r.id = s.home_recipient_id AND r.region_id <> {regionOfRow})";
        const string Message = "format('%L is not in the region of %L, so it is not read.', home_recipient_id, id)";
        if (place >= 0 && staging.Regions.Count > 1 && await staging.WarnAsync(place, isElsewhere, Message) > 0)
        {
            await staging.ExecuteAsync($"UPDATE staged s SET home_recipient_id = NULL WHERE {isElsewhere}");
        }
    }

    private static string SpellingOf(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();

    private string? Read(int at, string? region)
    {
        if (staging.Table.IsMissing(at))
        {
            return null;
        }

        var text = staging.Table.Raw(at).ToString();
        if (byId.ContainsKey(text))
        {
            return text;
        }

        List<Recipient> named =
        [
            .. bySpelling![SpellingOf(text)].Where(site => site.RegionId == (region ?? site.RegionId)),
        ];
        if ((named.Count > 1 ? named.FindAll(site => !site.Retired) : named) is [var only])
        {
            return only.Id;
        }

        if (reported.Count < MostValuesReported && reported.Add(text))
        {
            var problem =
                named.Count > 1
                    ? $"Several recipients are named {RowProblem.Quote(text)}, so no row's is read. Give the id."
                    : $"No recipient has the id or name {RowProblem.Quote(text)}, so no row's is read. Load recipients first.";
            staging.Findings.Warning(new(staging.Table.Row, staging.Table.Header.Names[at], problem));
        }

        return null;
    }
}
