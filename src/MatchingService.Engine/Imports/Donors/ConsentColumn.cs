namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Checks the column <c>optedIn</c> as a whole: what its empty cells mean, and where its yes has no effect.
/// </summary>
internal sealed class ConsentColumn
{
    private const string IsMissing = "s.consents IS FALSE AND s.opted_out IS NOT TRUE";

    private readonly Staging staging;
    private readonly int place;
    private bool sawYes;
    private bool sawNo;
    private bool sawEmpty;
    private bool sawMissing;

    /// <param name="place">-1 where the file has no such column.</param>
    public ConsentColumn(Staging staging, int place)
    {
        this.staging = staging;
        this.place = place;
        staging.Add(StagedColumn.Boolean("consent_empty"), IsEmpty, place >= 0);
    }

    /// <summary>A blank is no consent. It does not withdraw one either, so it bars only a new donor.</summary>
    public static MergedColumn Merged { get; } =
        new("awaits_consent", WhenStored: "t.awaits_consent AND s.consents IS NOT TRUE", WhenNew: IsMissing);

    /// <summary>Takes note of a cell of the current row, if it is this column's.</summary>
    public void Note(int column, BarStatus status)
    {
        if (column == place)
        {
            sawYes |= status == BarStatus.Clear;
            sawNo |= status == BarStatus.OptedOut;
            sawEmpty |= IsEmpty();
            sawMissing |= status == BarStatus.Silent && staging.Table.Has(place);
        }
    }

    /// <summary>Where a column only ever says yes, its empty cells may be how it says no.</summary>
    public async Task CheckAsync()
    {
        if (sawYes && sawEmpty && !sawNo)
        {
            await staging.RejectAsync(
                place,
                "consent_empty AND opted_out IS NOT TRUE",
                "'The cell is empty in a column that never says no, so it may mean no. Write yes or no.'"
            );
        }
    }

    public async Task WarnAsync()
    {
        if (sawMissing)
        {
            await staging.WarnAsync(
                place,
                $"NOT rejected AND {IsMissing} AND NOT EXISTS (SELECT FROM donors d WHERE d.id = s.id)",
                "'The cell says neither yes nor no, so this new donor is not notified until a list says yes.'"
            );
        }

        if (sawYes)
        {
            await staging.WarnAsync(
                place,
                "NOT rejected AND NOT opted_out AND EXISTS (SELECT FROM donors d WHERE d.id = s.id AND d.opted_out)",
                "format('%L has opted out and stays so. Only POST /donors/{id}/opt-in ends an opt-out.', id)"
            );
        }
    }

    private bool IsEmpty() => staging.Table.Has(place) && staging.Table.Raw(place).IsEmpty;
}
