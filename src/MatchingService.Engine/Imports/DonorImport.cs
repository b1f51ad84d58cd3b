using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>
/// A donor list may be older than what the service knows, so it never ends an opt-out, shortens a pause or forgets a
/// donation.
/// </summary>
internal sealed class DonorImport : PlaceImport
{
    private static readonly Column IdColumn = new("id", "donor id", "donor no", "donor number", "user id"),
        BloodType =
            new("bloodType", "blood group", "blood grp", "abo rh", "abo rhd", "donor blood group", "donor blood type"),
        FirstDay = new("firstDay", "first date"),
        LastDonatedOn =
            new(
                "lastDonatedOn",
                "last donated",
                "last donated at",
                "last donated date",
                "last donation",
                "last donation date",
                "date of last donation"
            ),
        PausedUntil =
            new(
                "pausedUntil",
                "pause until",
                "paused till",
                "deferred until",
                "deferral end",
                "deferral end date",
                "snoozed until"
            ),
        Age = new("age"),
        City = new("city", "town"),
        FriendCount = new("friendCount", "friends", "number of friends"),
        HubViews = new("hubViews30d", "hub views"),
        ActiveDays = new("activeDays30d", "active days"),
        JoinedOn =
            new("joinedOn", "joined", "joined at", "join date", "date joined", "registered on", "registration date");

    private readonly Consent consent;

    public DonorImport(Staging staging, RegionRule regions)
        : base(staging, IdColumn, regions)
    {
        staging.Add(StagedColumn.Date("hashed_start"), () => Donor.HashedCycleStart(Id.Value ?? ""));
        staging.Add(new StagedColumn("blood_type", "smallint"), BloodType, at => (short?)Table.BloodGroup(at));
        staging.Dates.Add("first_day", FirstDay);
        staging.Dates.Add("last_donated_on", LastDonatedOn);
        staging.Dates.Add("paused_until", PausedUntil);
        staging.Add(StagedColumn.Number("age"), Age, at => Table.Number(at, 0, Donor.MaxAge));
        staging.Add(StagedColumn.Text("city"), City, at => Table.Text(at, Donor.MaxCityLength));
        staging.Add(StagedColumn.Number("friend_count"), FriendCount, at => Table.Count(at, Donor.MaxCount));
        staging.Add(StagedColumn.Number("hub_views30d"), HubViews, at => Table.Count(at, Donor.MaxCount));
        staging.Add(StagedColumn.Number("active_days30d"), ActiveDays, at => Table.Number(at, 0, Donor.MaxActiveDays));
        staging.Dates.Add("joined_on", JoinedOn);
        consent = new(staging, Id, IdAt);
    }

    public static Column[] Columns =>
        [
            IdColumn,
            Column.Latitude,
            Column.Longitude,
            RegionColumn,
            BloodType,
            ConsentHeaders.OptedIn,
            ConsentHeaders.OptedOut,
            FirstDay,
            LastDonatedOn,
            PausedUntil,
            Age,
            City,
            FriendCount,
            HubViews,
            ActiveDays,
            JoinedOn,
        ];

    protected override string Target => "donors";

    public override bool WritesDonors => true;

    public override string? NoteOnRefusal =>
        consent.OptOuts > 0 ? $", not even the file's opt-outs ({consent.OptOuts})" : null;

    public override async Task CheckAsync()
    {
        await consent.CheckAsync();
        await CheckDroppedZerosAsync();
        await base.CheckAsync();
        await consent.WarnAsync();
    }

    public override async Task MergeAsync()
    {
        await base.MergeAsync();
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
            MergedColumn.Latest("last_donated_on"),
            MergedColumn.Latest("paused_until"),
            new(
                "cycle_start",
                WhenStored: "coalesce(s.first_day, t.cycle_start)",
                WhenNew: "coalesce(s.first_day, s.hashed_start)"
            ),
            new("opted_out", WhenStored: "t.opted_out OR s.opted_out IS TRUE", WhenNew: "s.opted_out IS TRUE"),
        ];

        // Donors who are due on the same days share pages, so a daily run reads about one page in K.
        // The first row's K stands for all: a wrong one costs only speed.
        await UpsertAsync(
            "donors",
            columns,
            $"""
            (coalesce(s.first_day, s.hashed_start) - date '1900-01-01')
                % (SELECT k FROM regions WHERE id = (SELECT coalesce(region_id, '{Region.DefaultId}') FROM staged
                    WHERE NOT rejected LIMIT 1)),
            s.region_id, s.id
            """
        );
        await consent.KeepOptOutsOfRejectedRowsAsync();
    }

    // A spreadsheet turns 007 into 7, which would come back as a new donor with no opt-out and no history.
    private async Task CheckDroppedZerosAsync()
    {
        const string Twins =
            "SELECT ltrim(d.id, '0') FROM donors d WHERE d.id ~ '^0[0-9]+$' AND NOT EXISTS (SELECT FROM staged o WHERE o.id = d.id)";
        const string Message =
            "format('%L is new, but a stored donor has this id with leading zeros. "
            + "Format the column as text and export it again.', id)";
        if (await Staging.Db.Donors.AnyAsync(donor => EF.Functions.Like(donor.Id, "0%"), Staging.Cancellation))
        {
            await Staging.RejectAsync(IdAt, $"id IN ({Twins} AND d.opted_out) AND NOT {IsStored}", Message);
            await Staging.RejectAsync(IdAt, $"opted_out AND id IN ({Twins}) AND NOT {IsStored}", Message);
            await Staging.WarnAsync(IdAt, $"NOT rejected AND id IN ({Twins}) AND NOT {IsStored}", Message);
        }
    }
}
