using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>What a row of a recipient file says of when the place takes donors.</summary>
internal sealed record OpeningRow
{
    public DateEntry? Dates { get; init; }

    public Weekday[]? Weekdays { get; init; }

    public bool? ClosedOnHolidays { get; init; }

    /// <summary>Whether other rows of the recipient give its other days of the week.</summary>
    public bool IsPartOfWeek { get; init; }

    /// <summary>The recipient's own slots.</summary>
    public int? Slots { get; init; }

    /// <summary>What the row says of the recipient as a whole.</summary>
    public SiteStatus Status { get; init; }

    /// <summary>Whether the row makes a new recipient of no stated kind an event.</summary>
    public bool IsDrive { get; init; }
}

/// <summary>
/// Reads a recipient's dates, days of the week, slots and status together, since each decides what the others mean.
/// </summary>
internal sealed class OpeningCells
{
    private readonly Table table;
    private readonly DateOnly today;
    private readonly WeekdayCells weekdays;
    private readonly RetirementCells retirement;

    /// <summary>
    /// Whether the dates are surely those of visits. A plain "Date" may be that of a licence or an export.
    /// </summary>
    private readonly bool datesAreSure;

    public OpeningCells(Staging staging)
    {
        table = staging.Table;
        today = staging.Dates.EarliestToday;
        Dates = new(staging);
        weekdays = new(staging);
        retirement = new(table, today);
        Column[] aboutDates =
        [
            DateColumns.Until,
            DateColumns.End,
            DateColumns.Probability,
            DateColumns.Available,
            DateColumns.DateSlots,
        ];
        datesAreSure =
            Dates.AreOfDrives
            || aboutDates.Any(Dates.Has)
            || (Dates.Has(DateColumns.Slots) && !Dates.Has(DateColumns.Start));
        if (!Dates.Exist)
        {
            Array.ForEach(aboutDates, table.Header.Unmatch);
        }
    }

    public static Column[] Columns => [.. DateColumns.All, .. WeekdayCells.Columns, .. RetirementCells.Columns];

    public DateCells Dates { get; }

    /// <param name="kind">The kind that the row states, or else the stored one.</param>
    public OpeningRow Read(RecipientKind? kind, string region)
    {
        var status = Statuses.Strictest(Dates.StatusOfRow(), retirement.Read());
        var dateStatus = Dates.StatusOfDate();

        // Beside a nested list, the record's own status and slots are the recipient's.
        var isNested = Dates.HasList;
        var rowStatus = isNested ? dateStatus : Statuses.Strictest(status, dateStatus);
        var slots = Dates.Slots(DateColumns.Slots);
        var row = new OpeningRow
        {
            Slots = slots,
            ClosedOnHolidays = weekdays.ClosedOnHolidays(),
            Status = isNested ? status : rowStatus,
            IsDrive = isNested && Dates.HasNoItem,
        };
        if (weekdays.InPlaceOfDate(Dates.FirstAt) is { } days)
        {
            var isClosed =
                rowStatus >= SiteStatus.Closed || slots == 0 || weekdays.HasNoHours() || Dates.Available() == false;
            return row with
            {
                Weekdays = isClosed ? [] : days,
                IsPartOfWeek = true,
                Slots = isClosed ? null : Dates.Slots(DateColumns.DateSlots) ?? slots,
                Status = BesideDates(status, isNested),
            };
        }

        row = row with { Weekdays = weekdays.Read() };
        if (ReadDates(kind, region, rowStatus >= SiteStatus.Closed) is not { } dates)
        {
            return row;
        }

        if (rowStatus == SiteStatus.Closed && !isNested)
        {
            table.WarnOnce(
                Dates.DateAt,
                "A row that is closed and has dates closes only those. To close the place, leave the dates out."
            );
        }

        return row with
        {
            Dates = isNested ? dates : dates with { Slots = dates.Slots ?? slots },
            Slots = isNested ? slots : null,
            Status = BesideDates(status, isNested),
            IsDrive = IsDrive(dates, rowStatus),
        };
    }

    // There, open and closed are about the dates.
    private static SiteStatus BesideDates(SiteStatus status, bool isNested) =>
        isNested || status > SiteStatus.Closed ? status : SiteStatus.Unstated;

    // A file of closures is about permanent sites. A cancelled drive is a drive all the same.
    private bool IsDrive(DateEntry dates, SiteStatus status) =>
        Dates.AreOfDrives
        || ((dates.Available != false || status >= SiteStatus.Closed) && (datesAreSure || dates.Last > today));

    private DateEntry? ReadDates(RecipientKind? kind, string region, bool isClosed)
    {
        if (Dates.FirstAt < 0 && (Dates.LastAt < 0 || kind == RecipientKind.Static))
        {
            return null;
        }

        var probability = Dates.Probability();
        var available = Dates.Available();
        var isStated = probability is not null || available is not null;
        var isPeriod = Dates.LastAt >= 0 || Dates.FirstAt == table.Header.Find(DateColumns.Start);

        // A permanent site's start and end are those of its licence or its life, unless they close it for a while.
        var mayBeLifetime = kind == RecipientKind.Static && isPeriod && !isStated && !Dates.AreOfDrives;
        if (mayBeLifetime && !isClosed)
        {
            return PassOver("A permanent site is open without dates, so its start and end were passed over.");
        }

        if (Dates.Range(region) is not { } range)
        {
            return null;
        }

        var isOver = range.Last < today;
        if (mayBeLifetime && (isOver || range.First.AddDays(AvailabilityDay.MaxRangeDays) <= range.Last))
        {
            return null;
        }

        if (isOver && !datesAreSure && kind != RecipientKind.Event && (isPeriod || !isClosed))
        {
            return PassOver("Past dates were passed over. If they are those of drives, give the kind event.");
        }

        return !Dates.IsShortEnough(range)
            ? null
            : range with
            {
                Probability = probability,
                Available =
                    isClosed ? false
                    : isStated ? available
                    : true,
                Slots = Dates.Slots(DateColumns.DateSlots),
                IsImplied = !isClosed && !isStated,
            };
    }

    private DateEntry? PassOver(string warning)
    {
        table.WarnOnce(Dates.FirstAt, warning);
        return null;
    }
}
