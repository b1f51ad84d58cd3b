using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Bookings;

public class BookingImportTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private const string Header = "id,donorId,recipientId,date,status";

    [Fact]
    public async Task A_booking_systems_export_is_read_as_it_is_and_a_repeat_writes_nothing()
    {
        const string File = """
            Booking Ref;Donor No;Centre;Booking Date;Appointment Date;Status;Deferred Until;Cancelled At
            @1;@a;@near;#-5;#3;Confirmed;;
            @2;@b;@near;#-5;#-1;DNA;;
            @3;@c;@near;#-5;#-1;Completed;;
            @4;@d;@near;#-5;#-1;Deferred;#40;
            @5;@b;@near;#-5;#3;Cancelled by donor;;#-2
            """;
        var town = await BookingTown.With(sandbox, "a", "b", "c", "d");
        Assert.Equal(5, (await town.Import("/bookings/import?dryRun=true", File).Ok()).Count("created"));
        Assert.Empty(await Stored(town));

        await town.Import("/bookings/import", File).Ok();
        var written = await Versions(town);
        var again = await town.Import("/bookings/import", File).Ok();

        Assert.Equal(["booked 3", "noShow -1", "donated -1", "deferred -1", "cancelled 3"], await Stored(town));
        Assert.Equal(("0 2 1 1", "1 0 0 0"), (await town.Tally(-1), await town.Tally(3)));
        Assert.Equal(Town.Date(40), (await town.Donor("d")).Text("deferredUntil"));
        Assert.Equal((0, 5, 0), (again.Count("created"), again.Count("updated"), again.Count("warningCount")));
        Assert.Equal(written, await Versions(town));
    }

    [Theory]
    [InlineData("#0,booked|#0,donated", "donated 0")]
    [InlineData("#0,booked|#0,cancelled", "cancelled 0")]
    [InlineData("#0,booked|#0,cancelled|#0,no-show", "noShow 0")]
    [InlineData("#-1,booked|#0,booked|#0,deferred", "deferred 0")]
    public async Task Rows_give_the_same_booking_in_either_order_in_one_file_or_in_several(string history, string last)
    {
        var town = await BookingTown.With(sandbox, "a");
        var states = history.Split('|');
        foreach (var (at, order) in new[] { states, [.. states.Reverse()] }.Index())
        {
            await Load(town, [.. order.Select(state => $"@one{at},@a,@near,{state}")]);
            foreach (var state in order)
            {
                await Load(town, $"@many{at},@a,@near,{state}");
            }
        }

        Assert.Equal([last, last, last, last], await Stored(town));
    }

    [Fact]
    public async Task A_cancelled_booking_may_be_made_again_for_another_date_and_no_stale_file_undoes_that()
    {
        var town = await BookingTown.With(sandbox, "a");
        await Load(town, "@1,@a,@near,#2,cancelled");
        await Load(town, "@1,@a,@near,#5,booked", "@2,@a,@near,#5,booked", "@2,@a,@near,#2,cancelled");

        var stale = await Load(town, "@1,@a,@near,#2,booked", "@1,@a,@near,#2,cancelled");

        Assert.Equal(["booked 5", "booked 5"], await Stored(town));
        Assert.Equal((2, 2), (stale.Count("updated"), stale.Count("warningCount")));
    }

    [Fact]
    public async Task The_senders_time_tells_a_new_booking_of_the_same_date_from_a_stale_row()
    {
        var town = await BookingTown.With(sandbox, "a");
        foreach (var state in new[] { "cancelled,#-2", "booked,#-1", "cancelled,#-2" })
        {
            await town.Import("/bookings/import", $"{Header},Last Modified\n@1,@a,@near,#2,{state}").Ok();
        }

        Assert.Equal(["booked 2"], await Stored(town));
    }

    [Theory]
    [InlineData("@2,@nobody,@near,#1,booked", "no donor")]
    [InlineData("@2,@a,@nowhere,#1,booked", "No recipient")]
    [InlineData("@2,@a,r,#1,booked", "The donor is in the region")]
    [InlineData("@2,@a,@near,#1,maybe", "noShow")]
    [InlineData("@2,@a,@near,#1,", "missing")]
    [InlineData("@2,@a,@near,#1,donated", "future")]
    [InlineData("@1,@b,@near,#1,booked", "different donors")]
    public async Task A_bad_row_is_named_and_nothing_is_stored(string row, string cause)
    {
        var town = await BookingTown.With(sandbox, "a", "b");

        await town.Import("/bookings/import", $"{Header}\n@1,@a,@near,#1,booked\n{row}")
            .Refused(HttpStatusCode.UnprocessableEntity, cause);

        Assert.Empty(await Stored(town));
    }

    [Fact]
    public async Task A_date_over_its_slots_gets_one_warning_and_all_of_its_bookings()
    {
        var town = await BookingTown.With(sandbox, "a", "b", "c");
        await town.Api.Put($"/recipients/{town["near"]}", new { slots = 1 }).Ok();

        var report = await Load(town, "@1,@a,@near,#1,booked", "@2,@b,@near,#1,booked", "@3,@c,@near,#1,booked");

        Assert.Contains("3 bookings", Assert.Single(report.Items("warnings")).Text("message"));
        Assert.Equal("3 0 0 0", await town.Tally(1));
    }

    [Fact]
    public async Task No_import_brings_back_an_erased_donors_bookings_and_their_bars_hold()
    {
        var town = await BookingTown.With(sandbox, "a", "b");
        await town.Api.Delete($"/donors/{town["a"]}").Ok();
        await town.Api.Delete($"/donors/{town["b"]}").Ok();

        var report = await Load(town, "@1,@a,@near,#0,donated", "@2,@b,@near,#0,deferred");

        Assert.Equal((2, 0), (report.Count("erased"), report.Count("created")));
        await town.Api.AddDonor(town["a"], region: town.Region);
        await town.Api.AddDonor(town["b"], region: town.Region);
        Assert.Empty(await Stored(town));
        Assert.Equal(("donationInterval", "deferred"), (await town.Bar("a"), await town.Bar("b")));
    }

    private static Task<JsonNode> Load(BookingTown town, params string[] rows) =>
        town.Import("/bookings/import", string.Join('\n', rows.Prepend(Header))).Ok();

    private static async Task<string[]> Stored(BookingTown town) =>
        [
            .. (await town.Api.List($"/bookings?region={town.Region}")).Select(one =>
                $"{one.Text("status")} {DateOnly.ParseExact(one.Text("date"), "O").DayNumber - TestService.Start.DayNumber}"
            ),
        ];

    // A row that is written again, or even locked, has another xmin or xmax.
    private Task<List<string>> Versions(BookingTown town) =>
        sandbox.Service.Query<string>(
            $"""
            SELECT xmin || ' ' || xmax FROM bookings WHERE region_id = '{town.Region}'
            UNION ALL SELECT xmin || ' ' || xmax FROM donors WHERE region_id = '{town.Region}'
            UNION ALL SELECT xmin || ' ' || xmax FROM donations WHERE donor_id LIKE '{town["%"]}'
            UNION ALL SELECT xmin || ' ' || xmax FROM visit_tallies WHERE recipient_id LIKE '{town["%"]}'
            ORDER BY 1
            """
        );
}
