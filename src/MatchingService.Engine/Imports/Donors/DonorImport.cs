using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// A donor list may be older than what the service knows, so it never ends an opt-out, shortens a dated bar, forgets
/// a donation or brings back a donor who was erased.
/// </summary>
internal sealed class DonorImport : PlaceImport
{
    private static readonly Column IdColumn = new("id", "donor id", "donor no", "donor number", "user id"),
        BloodType =
            new("bloodType", "blood group", "blood grp", "abo rh", "abo rhd", "donor blood group", "donor blood type"),
        Abo = new("abo", "abo group", "abo type", "abo blood group", "abo blood type"),
        Rh =
            new(
                "rh",
                "rhd",
                "rh factor",
                "rh type",
                "rh group",
                "rh status",
                "rhd type",
                "rhd status",
                "rhesus",
                "rhesus factor"
            ),
        FirstDay = new("firstDay", "first date"),
        Unreachable = new("unreachable", "undeliverable"),
        Age = new("age"),
        City = new("city", "town"),
        FriendCount = new("friendCount", "friends", "number of friends"),
        HubViews = new("hubViews30d", "hub views"),
        ActiveDays = new("activeDays30d", "active days"),
        JoinedOn =
            new("joinedOn", "joined", "joined at", "join date", "date joined", "registered on", "registration date");

    private readonly IdMatching ids;
    private readonly BarReader reader;
    private readonly HeldBars heldBars;
    private readonly DonationRows donations;
    private readonly HomeSiteCells homeSites;
    private readonly bool namesProducts;
    private bool keysRepeat;
    private int erased;

    public DonorImport(Staging staging, RegionRule regions, IdMatching ids)
        : base(staging, IdColumn, regions)
    {
        this.ids = ids;
        staging.Add(StagedColumn.Id("id_key") with { Formula = "donor_id_key(id)" }, () => "", isFilled: false);
        staging.Add(StagedColumn.Date("hashed_start"), () => Donor.HashedCycleStart(Id.Value ?? ""));
        AddBloodType();
        staging.Dates.Add("first_day", FirstDay);

        staging.Add(StagedColumn.Number("age"), Age, at => Table.Number(at, 0, Donor.MaxAge));
        staging.Add(StagedColumn.Text("city"), City, at => Table.Text(at, Donor.MaxCityLength));
        staging.Add(StagedColumn.Number("friend_count"), FriendCount, at => Table.Count(at, Donor.MaxCount));
        staging.Add(StagedColumn.Number("hub_views30d"), HubViews, at => Table.Count(at, Donor.MaxCount));
        staging.Add(StagedColumn.Number("active_days30d"), ActiveDays, at => Table.Number(at, 0, Donor.MaxActiveDays));
        staging.Dates.Add("joined_on", JoinedOn);
        staging.Add(StagedColumn.Boolean("unreachable"), Unreachable, Table.Boolean);
        SexAndBirthCells.AddTo(staging);
        WishCells.AddTo(staging);
        homeSites = new(staging, () => RowRegion);
        namesProducts = ProductCells.AddTo(staging);
        reader = new(staging, Id);
        heldBars = new(staging);
        donations = new(staging, reader.PlaceOf(BarSense.LastDonatedOn));
    }

    public static Column[] Columns =>
        [
            IdColumn,
            Column.Latitude,
            Column.Longitude,
            RegionColumn,
            BloodType,
            Abo,
            Rh,
            .. BarHeaders.Columns,
            Unreachable,
            FirstDay,
            Age,
            City,
            FriendCount,
            HubViews,
            ActiveDays,
            JoinedOn,
            .. SexAndBirthCells.Columns,
            .. WishCells.Columns,
            ProductCells.Column,
            HomeSiteCells.Column,
        ];

    public override bool WritesDonors => true;

    public override int RowsStoredApart => heldBars.RowsMoved;

    public override string? NoteOnRefusal =>
        (reader.OptOuts, reader.OtherBars) switch
        {
            (0, 0) => null,
            (var optOuts, 0) => $", not even the file's opt-outs ({optOuts})",
            (0, var others) => $", not even the file's pauses and deferrals ({others})",
            var (optOuts, others) => $", not even the file's opt-outs ({optOuts}), pauses and deferrals ({others})",
        };

    protected override string Target => "donors";

    protected override string IdKey => "s.id_key";

    protected override string IsForeign =>
        $"({base.IsForeign} OR EXISTS (SELECT FROM erased_donors e "
        + $"WHERE e.was_stored AND e.id_hash = {HeldBars.Hash("s.id")} AND NOT {Staging.InScope("e")}))";

    protected override bool RowNamesPlace => homeSites.IsGiven;

    private Upsert Upsert => field ??= new(Staging, Target, Key, MergedColumns());

    private string RowBarsDonor => heldBars.IsRunning(HeldBars.EndOf("s"));

    public override Task PrepareAsync() => homeSites.PrepareAsync();

    public override async Task CheckAsync()
    {
        reader.UnclearValues.RefuseIfAny();

        // A date whose zone was not known when it was read may have moved a day later.
        if (reader.LatestDonation >= Staging.Dates.EarliestToday.AddDays(-1))
        {
            await donations.RejectFutureAsync(RegionOfRow);
        }

        if (reader.SawOnlyIneligible && reader.LatestDonation is not null)
        {
            await OpenDeferrals.DropExplainedAsync(Staging, RegionOfRow);
        }

        await heldBars.PrepareAsync();
        erased = await ErasedRows.RemoveAsync(Staging, heldBars, Unmatched, IdAt);
        await reader.Consent.CheckAsync();
        keysRepeat = await FindRepeatedKeysAsync();
        if (ids == IdMatching.Guarded)
        {
            await new LookAlikes(Staging, heldBars, Unmatched, IdAt).CheckAsync(keysRepeat);
        }

        if (LacksLocations)
        {
            await homeSites.PlaceAsync(IsStored);
        }

        await HoldFurtherBarsAsync();
        await base.CheckAsync();
        await homeSites.DropThoseElsewhereAsync(RegionOfRow);
        await reader.Consent.WarnAsync();
        await WarnOfStandingDeferralsAsync();
        await HoldBarsOfRejectedRowsAsync();
    }

    public override Task<int> CountNewAsync(int good) => Upsert.CompareAsync(good);

    public override ImportReport Complete(ImportReport report) => base.Complete(report) with { Erased = erased };

    public override async Task MergeAsync()
    {
        await base.MergeAsync();
        await donations.StoreAsync();

        // Donors who are due on the same days share pages, so a daily run reads about one page in K.
        // The first row's K stands for all: a wrong one costs only speed. One key sorts twice as fast as three.
        await Upsert.StoreAsync(
            $"""
            int4send((coalesce(s.first_day, s.hashed_start) - date '1900-01-01')
                % (SELECT k FROM regions WHERE id = (SELECT coalesce(region_id, '{Region.DefaultId}') FROM staged
                    WHERE NOT rejected LIMIT 1)))
            || textsend(coalesce(s.region_id || ' ', '') || s.id)
            """
        );
        await heldBars.StoreAsync();
        await donations.CopyToDonorsAsync();
    }

    protected override async Task RemoveDuplicatesAsync()
    {
        if (reader.LatestDonation is not null && (keysRepeat || namesProducts))
        {
            await donations.SetApartAsync();
        }

        if (!keysRepeat)
        {
            return;
        }

        if (reader.LatestDonation is not null)
        {
            await donations.JoinAsync();
        }

        await base.RemoveDuplicatesAsync();
    }

    private List<MergedColumn> MergedColumns()
    {
        MergedColumn[] columns =
        [
            .. PlaceColumns,
            MergedColumn.Kept("blood_type"),
            MergedColumn.Kept("first_day"),
            MergedColumn.Kept("age"),
            MergedColumn.Kept("city"),
            MergedColumn.Kept("friend_count"),
            MergedColumn.Kept("hub_views30d"),
            MergedColumn.Kept("active_days30d"),
            MergedColumn.Kept("joined_on"),
            MergedColumn.Kept("home_recipient_id"),
            .. SexAndBirthCells.Merged,
            .. WishCells.Merged,
            MergedColumn.Latest("last_donated_on"),
            MergedColumn.Latest("paused_until"),
            MergedColumn.Latest("deferred_until"),
            new(
                "cycle_start",
                WhenStored: "coalesce(s.first_day, t.cycle_start)",
                WhenNew: "coalesce(s.first_day, s.hashed_start)"
            ),
            MergedColumn.Raised("opted_out"),
            MergedColumn.Raised("unreachable"),
            OpenDeferrals.Merged,
            ConsentColumn.Merged,
            new("entered_on", WhenStored: "t.entered_on", WhenNew: "(SELECT utc_today())"),
        ];

        bool IsGiven(string name) =>
            Staging.FilledColumns.Contains(
                name switch
                {
                    "cycle_start" => "first_day",
                    "awaits_consent" => "consents",
                    _ => name,
                }
            );

        return [.. columns.Select(column => column with { MayChange = IsGiven(column.Name) })];
    }

    private void AddBloodType()
    {
        var groupAt = Table.Header.Find(BloodType);
        var aboAt = Table.Header.Find(Abo);
        var rhAt = Table.Header.Find(Rh);
        Staging.Add(new StagedColumn("blood_type", "smallint"), Read, groupAt >= 0 || aboAt >= 0);
        if (rhAt >= 0 && groupAt < 0 && aboAt < 0)
        {
            Staging.Findings.Warning(
                new(
                    null,
                    Table.Header.Names[rhAt],
                    "An Rh alone is no blood group. Name the other half with map=abo:HEADER."
                )
            );
        }

        short? Read() => (short?)Table.BloodGroup(Table.IsMissing(groupAt) ? aboAt : groupAt, rhAt);
    }

    // One pass finds both duplicates and look-alikes, and most files have neither. A sort does it faster
    // than a hash table that spills.
    private async Task<bool> FindRepeatedKeysAsync()
    {
        await Staging.ExecuteAsync(
            """
            SET LOCAL enable_hashagg = off;
            CREATE TEMP TABLE repeated_keys ON COMMIT DROP AS
            SELECT id_key FROM staged WHERE id IS NOT NULL GROUP BY id_key HAVING count(*) > 1;
            RESET enable_hashagg;
            ANALYZE repeated_keys
            """
        );
        return await Staging.HoldsAsync("EXISTS (SELECT FROM repeated_keys)");
    }

    // A row that only bars an id which already waits with a bar needs no coordinates.
    private async Task HoldFurtherBarsAsync()
    {
        if (reader.OptOuts + reader.OtherBars == 0 || !LacksLocations)
        {
            return;
        }

        var barsErased = $"NOT rejected AND latitude IS NULL AND {RowBarsDonor} AND {HeldBars.IsErased("s")}";
        const string Message = "format('%L is not stored, but the bar holds should they be loaded.', id)";
        if (await Staging.WarnAsync(IdAt, barsErased, Message) > 0)
        {
            await heldBars.HoldAsync(barsErased);
            await heldBars.RemoveRowsAsync(barsErased);
        }
    }

    private async Task WarnOfStandingDeferralsAsync()
    {
        if (reader.SawEligible)
        {
            await Staging.WarnAsync(
                reader.ReportedAt,
                "NOT rejected AND cleared_by IS NOT NULL AND deferred_until IS DISTINCT FROM 'infinity' "
                    + "AND EXISTS (SELECT FROM donors d WHERE d.id = s.id AND d.deferred_until = 'infinity')",
                "format('%L is deferred for good and stays so. Only PUT /donors/{id} ends that.', id)"
            );
        }
    }

    private async Task HoldBarsOfRejectedRowsAsync()
    {
        if (Staging.Findings.Rejected == 0)
        {
            return;
        }

        await heldBars.HoldAsync("rejected");
        await Staging.WarnAsync(
            reader.ReportedAt,
            $"rejected AND id IS NOT NULL AND {RowBarsDonor}",
            """
            format('The row is rejected, but with onError=skip its %s holds for %L%s.',
                CASE WHEN opted_out THEN 'opt-out' ELSE 'bar' END, id,
                CASE WHEN bar_is_guess THEN ' if that donor is stored, even though it could not be read for sure' END)
            """
        );
    }
}
