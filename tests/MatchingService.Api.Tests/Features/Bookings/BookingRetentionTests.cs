using System.Net;

namespace MatchingService.Api.Tests.Features.Bookings;

public class BookingRetentionTests
{
    [Fact]
    public async Task Retention_removes_old_bookings_and_keeps_the_figures_and_the_sites_and_no_repeat_counts_again()
    {
        const string File = "id,donor,site,date,status\n@1,@a,@far,#-1,donated\n@2,@a,@near,#0,donated";
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "10"));
        var town = await BookingTown.With(service, "a");
        await town.Import("/bookings/import", File).Ok();
        await town.GoTo(400);

        await service.RunRetention();
        await town.Import("/bookings/import", File).Ok();
        Assert.Equal(HttpStatusCode.NoContent, (await town.Book("1", "a", -1, "donated", "far")).Status);
        await service.RunRetention();

        Assert.Empty(await town.Api.List("/bookings"));
        Assert.Equal(("0 1 0 1", "0 1 0 1"), (await town.Tally(-1, "far"), await town.Tally(0)));
        Assert.Equal([town["far"], town["near"]], await service.Query<string>("SELECT unnest(gave_at) FROM donors"));
    }
}
