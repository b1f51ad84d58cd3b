using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine;
using MatchingService.Engine.Imports;
using MatchingService.Engine.Imports.Bookings;
using MatchingService.Engine.Imports.Donors;
using MatchingService.Engine.Imports.Feedback;
using MatchingService.Engine.Imports.Recipients;
using MatchingService.Engine.Imports.Stock;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Imports;

internal static class ImportApi
{
    public static void MapImports(this IEndpointRouteBuilder routes)
    {
        Map(
                "/donors/import",
                ImportDonors,
                """
                id,latitude,longitude,bloodType,optedIn,age
                donor-1,18.52,73.86,O+,yes,34
                donor-2,18.55,73.81,A-,no,51
                """
            )
            .ScopedByRows();
        Map(
                "/recipients/import",
                ImportRecipients,
                """
                id,name,latitude,longitude,kind,bloodTypes
                bank-1,Sample blood bank,18.53,73.87,static,
                drive-1,Sample blood drive,18.50,73.82,event,O-;A-
                """
            )
            .ScopedByRows();
        Map(
                "/availability/import",
                ImportAvailability,
                """
                recipientId,date,probability,available
                bank-1,2030-03-01,0.9,
                bank-1,2030-03-02,,no
                """
            )
            .ScopedByRows();
        Map(
                "/stock/import",
                ImportStock,
                """
                region,bloodType,days
                default,O-,2.5
                default,A+,9
                """
            )
            .ScopedByRows();
        Map(
                "/flows/import",
                ImportFlows,
                """
                date,bloodType,issued,collected,expired
                2020-03-01,O-,12,9,0
                2020-03-01,A+,31,40,1
                """
            )
            .ScopedByRows();
        Map(
                "/holidays/import",
                ImportHolidays,
                """
                date,name
                2030-01-01,New Year's Day
                """
            )
            .ScopedByRows();
        Map(
                "/feedback/import",
                ImportFeedback,
                """
                notificationId,action,occurredAt
                AN-ID-FROM-MATCH-TODAY,appointment,
                """
            )
            .ScopedByRows();
        Map(
                "/bookings/import",
                ImportBookings,
                """
                id,donorId,recipientId,date,status
                booking-1,donor-1,bank-1,2026-03-02,donated
                booking-2,donor-2,bank-1,2026-03-09,cancelled
                """
            )
            .ScopedByRows();

        RouteHandlerBuilder Map(string path, Delegate handler, string sample) =>
            routes
                .MapPost(path, handler)
                .WithTags("Imports")
                .WithMetadata(new TakesFile(sample))
                .RequireAuthorization(Allow.Pipeline)
                .Produces<ImportReport>()
                .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
                .Produces<ImportRefusal>(StatusCodes.Status422UnprocessableEntity);
    }

    /// <summary>Import donors from a file</summary>
    /// <remarks>
    /// Columns: <c>id</c>, <c>latitude</c>, <c>longitude</c>, any other field of a donor, <c>optedOut</c>,
    /// <c>isDeferred</c>, <c>isEligible</c>, <c>nextEligibleOn</c>, <c>status</c>, <c>abo</c>, <c>rh</c>, antigens and
    /// <c>attributes.NAME</c>. A missing column or cell keeps the stored value, so a list of ids with <c>optedIn</c> is
    /// enough to opt stored donors out. No import ends an opt-out, shortens a pause or a dated deferral, forgets a
    /// donation, or brings an erased donor back. The bars of a skipped row still hold.
    /// </remarks>
    private static Task<IResult> ImportDonors(
        [AsParameters] ImportQuery query,
        [AsParameters] RegionQuery regions,
        [AsParameters] DonorImportQuery donors,
        [AsParameters] ImportCall call
    ) =>
        donors.Read(out var ids) is { Any: true } errors
            ? Task.FromResult<IResult>(errors.ToProblem())
            : call.RunAsync(
                query,
                DonorImport.Columns,
                staging => new DonorImport(staging, regions.ToRule(), ids),
                regions
            );

    /// <summary>Import recipients from a file</summary>
    /// <remarks>
    /// Columns: <c>id</c>, <c>latitude</c>, <c>longitude</c>, any other field of a recipient, and
    /// <c>attributes.NAME</c>. A missing column or cell keeps the stored value, except that an empty <c>bloodTypes</c>
    /// means any group. A row with a <c>date</c>, and optionally <c>until</c>, opens those dates. A <c>status</c> such as
    /// closed closes the recipient until a list says open. <c>retired</c> retires it, and no import undoes that.
    /// </remarks>
    private static Task<IResult> ImportRecipients(
        [AsParameters] ImportQuery query,
        [AsParameters] RegionQuery regions,
        [AsParameters] ImportCall call
    ) =>
        call.RunAsync(
            query,
            RecipientImport.Columns,
            staging => new RecipientImport(staging, regions.ToRule()),
            regions
        );

    /// <summary>Import availability from a file or a calendar</summary>
    /// <remarks>
    /// Columns: <c>recipientId</c>, <c>date</c>, optionally <c>until</c>, and any of <c>probability</c>,
    /// <c>available</c> and <c>slots</c>. A missing value keeps the stored one. An iCalendar file opens the dates of
    /// its events, and closes those of the cancelled, moved and deleted ones.
    /// An event names its recipient by a line
    /// <c>Recipient: ID</c> in its description, or by a location that is the recipient's id or name.
    /// </remarks>
    private static Task<IResult> ImportAvailability(
        [AsParameters] ImportQuery query,
        [AsParameters] AvailabilityImportQuery defaults,
        [AsParameters] ImportCall call
    ) =>
        call.RunAsync(query, AvailabilityImport.Columns, staging => new AvailabilityImport(
            staging,
            new(defaults.RecipientId, defaults.Whole)
        ));

    /// <summary>Import stock from a file</summary>
    /// <remarks>
    /// Columns: <c>bloodType</c> with <c>days</c>, <c>units</c> or both, or a column for each group. Optionally
    /// <c>region</c>, <c>reportedOn</c> and <c>product</c>. Groups and products that the file leaves out stay as they are.
    /// </remarks>
    /// <param name="figure">What a column for each group holds: <c>days</c> unless given, or <c>units</c>.</param>
    private static Task<IResult> ImportStock(
        string? figure,
        [AsParameters] ImportQuery query,
        [AsParameters] SupplyImportQuery defaults,
        [AsParameters] ImportCall call
    ) =>
        RefuseFigure(figure, StockImport.FigureNames)
        ?? call.RunAsync(
            query,
            StockColumns.All,
            staging => new StockImport(staging, defaults.Region, figure),
            defaults.ToRegions()
        );

    /// <summary>Import daily issues, collections and losses from a file</summary>
    /// <remarks>
    /// Columns: <c>date</c>, <c>bloodType</c>, and any of <c>issued</c>, <c>collected</c> and <c>expired</c>. Optionally
    /// <c>region</c> and <c>product</c>. A missing column or cell keeps the stored value. A missing day is unknown, so give
    /// 0 where nothing moved. A subtotal such as <c>all</c> is passed over.
    /// </remarks>
    /// <param name="figure">What a column for each group holds: <c>issued</c>, <c>collected</c> or <c>expired</c>.</param>
    private static Task<IResult> ImportFlows(
        string? figure,
        [AsParameters] ImportQuery query,
        [AsParameters] SupplyImportQuery defaults,
        [AsParameters] ImportCall call
    ) =>
        RefuseFigure(figure, FlowImport.FigureNames)
        ?? call.RunAsync(
            query,
            FlowImport.Columns,
            staging => new FlowImport(staging, defaults.Region, figure),
            defaults.ToRegions()
        );

    /// <summary>Import holidays from a file or a calendar</summary>
    /// <remarks>
    /// Columns: <c>date</c>, and optionally <c>name</c>, <c>until</c> and <c>region</c>. Dates that the file leaves out
    /// stay. An iCalendar file gives the dates of its events, those of the last six years included.
    /// </remarks>
    private static Task<IResult> ImportHolidays(
        [AsParameters] ImportQuery query,
        [AsParameters] SupplyImportQuery defaults,
        [AsParameters] ImportCall call
    ) =>
        call.RunAsync(
            query,
            HolidayImport.Columns,
            staging => new HolidayImport(staging, defaults.Region),
            defaults.ToRegions(),
            ofHolidays: true
        );

    private static Task<IResult>? RefuseFigure(string? figure, string[] known) =>
        figure is null || known.Contains(figure)
            ? null
            : Task.FromResult<IResult>(Problems.Invalid("figure", $"must be one of {string.Join(", ", known)}"));

    /// <summary>Import bookings from a file</summary>
    /// <remarks>
    /// Columns: <c>id</c>, <c>donorId</c>, <c>recipientId</c> or the recipient's name, <c>date</c> and <c>status</c>.
    /// Optionally <c>deferredUntil</c>, <c>bookedOn</c> and <c>updatedAt</c>. Rows may come late, twice and out of order:
    /// one that is older than its stored booking is passed over, and none takes an outcome back to <c>booked</c>.
    /// </remarks>
    private static async Task<IResult> ImportBookings(
        [AsParameters] ImportQuery query,
        [AsParameters] ImportCall call,
        ServiceClock clock,
        EngineOptions options
    )
    {
        var now = await clock.NowAsync();
        return await call.RunAsync(query, BookingImport.Columns, staging => new BookingImport(staging, options, now));
    }

    /// <summary>Import meaningful actions from a file</summary>
    /// <remarks>
    /// Columns: <c>notificationId</c> or <c>donorId</c>, <c>action</c>, and <c>occurredAt</c>, which only
    /// <c>donorId</c> requires. An action that is known already counts under <c>updated</c>. A <c>status</c> or an
    /// <c>outcome</c> such as no show is no donation, and one such as deferred or deceased bars the donor.
    /// <c>recipientId</c>, or a column such as <c>Centre</c>, says where it was, by id or by name.
    /// </remarks>
    /// <param name="action">The action of rows that name none: <c>donation</c> loads a log of donor and date.</param>
    private static async Task<IResult> ImportFeedback(
        string? action,
        [AsParameters] ImportQuery query,
        [AsParameters] ImportCall call,
        ServiceClock clock,
        EngineOptions options
    )
    {
        var kind = action is null ? null : EnumText.Parse<FeedbackAction>(action);
        if (action is not null && kind is null)
        {
            return Problems.Invalid("action", $"must be {EnumText.Expected<FeedbackAction>()}");
        }

        var now = await clock.NowAsync();
        return await call.RunAsync(query, FeedbackImport.Columns, staging => new FeedbackImport(
            staging,
            kind,
            options,
            now
        ));
    }
}
