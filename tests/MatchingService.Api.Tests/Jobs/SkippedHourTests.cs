using MatchingService.Api.Jobs;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Jobs;

public class SkippedHourTests
{
    // On 28 March 2026, Nuuk's clocks go from 23:00 to midnight.
    [Fact]
    public void A_time_in_a_skipped_last_hour_still_comes_on_its_own_day()
    {
        var region = new Region
        {
            Id = "nuuk",
            TimeZone = "America/Nuuk",
            RunAt = new(23, 30),
        };

        Assert.Equal(new DateTimeOffset(2026, 3, 29, 0, 30, 0, default), Schedule.RunTimeOn(region, new(2026, 3, 28)));
        Assert.Equal(new DateTimeOffset(2026, 3, 28, 1, 30, 0, default), Schedule.RunTimeOn(region, new(2026, 3, 27)));
    }
}
