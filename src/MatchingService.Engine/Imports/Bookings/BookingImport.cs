using MatchingService.Core;
using MatchingService.Engine.Bookings;
using MatchingService.Engine.Imports.Donors;
using MatchingService.Engine.Imports.Feedback;
using MatchingService.Engine.Imports.Recipients;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Bookings;

/// <summary>Stores bookings through the same writer as <c>PUT /bookings/{id}</c>, but passes over what is stale.</summary>
internal sealed class BookingImport : Import
{
    private static readonly Column Id = new(
        "id",
        "booking id",
        "booking no",
        "booking number",
        "booking ref",
        "booking reference",
        "appointment id",
        "appointment no",
        "appointment number",
        "appt id",
        "visit id",
        "reference"
    );
    private static readonly Column Date = new(
        "date",
        "visit date",
        "appointment date",
        "appt date",
        "slot date",
        "session date",
        "scheduled date",
        "scheduled for",
        "booked for",
        "start",
        "start date",
        "starts at"
    );

    // Beside the date of the visit, a booking date is the day on which the donor booked.
    private static readonly Column BookingDate = new("date", "booking date");
    private static readonly Column BookedOn = new("bookedOn", "booked at", "created", "created at", "created on");
    private static readonly Column UpdatedAt = new(
        "updatedAt",
        "updated",
        "updated on",
        "last updated",
        "modified",
        "modified at",
        "last modified"
    );
    private static readonly Column[] Sites =
    [
        .. SiteCells.Columns,
        SiteCells.Headed("location id"),
        SiteCells.Headed("location"),
    ];

    private readonly BookingWriter writer;
    private readonly SiteCells sites;
    private readonly BookingStatusCells statuses;
    private readonly Dictionary<string, DateOnly> todayIn;
    private readonly Field<DateOnly?> date;
    private readonly Field<DateOnly?> deferredUntil;
    private readonly BookedDonors donors;
    private readonly StaleBookings stale;
    private readonly int idAt;
    private readonly int dateAt;
    private KnownRecipient? site;
    private Outcome outcome;

    public BookingImport(Staging staging, EngineOptions options, DateTimeOffset now)
        : base(staging)
    {
        var header = Table.Header;
        writer = new(staging.Db, options, now);
        todayIn = staging.Regions.ToDictionary(region => region.Id, region => region.DateAt(now));
        (sites, statuses) = (new(Table, Sites), new(Table));
        idAt = header.Require(Id);
        var donorAt = header.Require(FeedbackImport.DonorColumn);
        _ = sites.At >= 0 ? sites.At : header.Require(Sites[0]);
        dateAt =
            header.Find(Date) < 0 && header.Find(BookingDate) >= 0 ? header.Find(BookingDate) : header.Require(Date);
        var madeAt =
            header.Find(BookedOn) < 0 && header.Find(Date) >= 0 ? header.Find(BookingDate) : header.Find(BookedOn);
        var untilAt = header.Find(LoggedBars.DeferredUntil);
        var dates = new RegionalDates.DateField(staging.Dates, "date");

        staging.Add(StagedColumn.Id("id"), () => Table.Required(idAt, Table.Id(idAt)));
        staging.Add(StagedColumn.Id("donor_id"), () => Table.Required(donorAt, Table.Id(donorAt)));
        staging.Add(StagedColumn.Id("recipient_id"), ReadSite);
        staging.Add(StagedColumn.Id("region_id"), () => staging.Dates.NamedRegion = site?.RegionId);
        staging.Add<DateOnly?>(StagedColumn.Date("today"), () => site is null ? null : todayIn[site.RegionId]);
        date = staging.Add(StagedColumn.Date("date"), () => Table.Required(dateAt, dates.DateOf(Table.Time(dateAt))));
        staging.Add(StagedColumn.Id("status"), () => BookingStatusCells.StatusOf(outcome = statuses.Read()).ToText());
        deferredUntil = staging.Add(StagedColumn.Date("deferred_until"), () =>
            outcome == Outcome.DeferredForGood ? Donor.ForGood : LoggedBars.ReadEnd(staging, untilAt)
        );
        staging.Add(StagedColumn.Date("booked_on"), () => dates.DateOf(Table.Time(madeAt)), madeAt >= 0);
        staging.Add<DateTime?>(new StagedColumn("updated_at", "timestamp"), UpdatedAt, at =>
            Table.Time(at) is { } time ? time.Clock - (time.Offset ?? TimeSpan.Zero) : null
        );
        donors = new(staging, donorAt);
        stale = new(staging, idAt, statuses.At >= 0 ? statuses.At : idAt);

        // Beside a status, a column such as "Cancelled at" only repeats it.
        var doubts = OutcomeCells.Doubts;
        Guard = new(
            staging,
            statuses.At < 0
                ? doubts
                : doubts with
                {
                    InHeader = BarHeaders.MayBar,
                    InCell = cell => BarWords.ReadFreeText(cell) == BarStatus.OptedOut,
                }
        );
    }

    public static Column[] Columns =>
        [
            Id,
            FeedbackImport.DonorColumn,
            .. Sites,
            Date,
            BookingDate,
            .. OutcomeCells.Columns,
            LoggedBars.DeferredUntil,
            BookedOn,
            UpdatedAt,
        ];

    public override string Subject => "bookings";

    public override RowKey Key => new("id", "donor_id", "region_id", "recipient_id", "date", "status");

    public override string IsStored => BookedDonors.IsStored;

    public override bool WritesDonors => true;

    public override int RowsStoredApart => stale.PassedOver + donors.Expired;

    public override ImportReport Complete(ImportReport report) => report with { Erased = donors.Erased };

    public override Task PrepareAsync() => sites.LoadAsync(Staging);

    public override void CheckRow()
    {
        if (site is null || date.Value is not { } day)
        {
            return;
        }

        var status = BookingStatusCells.StatusOf(outcome);
        if (BookingFault.Of(day, status, deferredUntil.Value, todayIn[site.RegionId]) is { } fault)
        {
            Table.Reject(dateAt, $"The {fault.Field} {fault.Cause}.");
        }
    }

    public override Task RemoveForeignRowsAsync() =>
        Staging.RejectAsync(
            idAt,
            $"EXISTS (SELECT FROM bookings b WHERE b.id = s.id AND NOT b.is_appointment AND NOT {Staging.InScope("b")})",
            "format('The id %L is in use in a region that this key cannot reach.', id)"
        );

    public override async Task CheckAsync()
    {
        await donors.CheckAsync(writer.OldestKept);
        await stale.RemoveAsync();
        await WarnOfFullDatesAsync();
    }

    public override Task<int> CountNewAsync(int good) =>
        stale.AreAnyStored ? base.CountNewAsync(good) : Task.FromResult(good);

    public override async Task MergeAsync()
    {
        var rows = new SqlRows("SELECT * FROM staged WHERE NOT rejected") { Cancellation = Staging.Cancellation };

        // A request may have changed a booking since the checks, so the merge judges each again.
        await writer.StoreAsync(
            rows,
            $"b.donor_id = g.donor_id AND {Staging.InScope("b")} AND NOT {StaleBookings.IsStale("g")}"
        );
        if (donors.Erased + donors.Expired > 0)
        {
            await writer.KeepBarsAsync(rows.Into($"TABLE {BookedDonors.OnlyBars}"));
        }
    }

    private string? ReadSite()
    {
        site = sites.Read(out var fault);
        return site?.Id ?? Table.Refuse<string>(fault?.At ?? sites.At, fault?.Message ?? "The value is missing.");
    }

    // Once for each date that gains a live booking, at the last such row. A booking replaces its donor's appointment.
    private Task<int> WarnOfFullDatesAsync() =>
        Staging.ReportAsync(
            $"""
            WITH live AS MATERIALIZED (
                SELECT row, s.donor_id, s.recipient_id, s.date, s.status, today, b.recipient_id AS was_at, b.date AS was_on, b.status AS was
                FROM staged s LEFT JOIN bookings b ON {stale.AreAnyStored} AND b.id = s.id AND NOT b.is_appointment
                WHERE NOT rejected AND greatest(s.date, b.date) >= today
                    AND (s.recipient_id, s.date, s.status) IS DISTINCT FROM (b.recipient_id, b.date, b.status))
            SELECT row, warning FROM (
                SELECT max(row) AS row, booking_warning(recipient_id, date, sum(added) - (
                    SELECT count(*) FROM bookings a WHERE a.recipient_id = changes.recipient_id AND a.date = changes.date
                        AND is_appointment AND (a.donor_id IN (SELECT donor_id FROM live)) IS TRUE)) AS warning
                FROM (
                    SELECT CASE WHEN status = 'booked' AND date >= today THEN row END AS row, recipient_id, date, 1 AS added
                    FROM live WHERE status NOT IN ('cancelled', 'noShow')
                    UNION ALL
                    SELECT NULL, was_at, was_on, -1 FROM live WHERE was NOT IN ('cancelled', 'noShow')) AS changes
                GROUP BY recipient_id, date HAVING max(row) IS NOT NULL OFFSET 0) AS dates
            WHERE warning IS NOT NULL ORDER BY row
            """,
            dateAt,
            Staging.Findings.Warning
        );
}
