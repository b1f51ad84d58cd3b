using MatchingService.Core.Filling;

namespace MatchingService.Core.Tests.Filling;

public class SiteFillTests
{
    private const string Model = DriveLoop.Model;
    private static readonly DateOnly Today = DriveLoop.Start.AddDays(20);
    private static readonly DateOnly Date = Today.AddDays(4);
    private static readonly SlotTerms Terms = new(Today, 2, 8, Model, 1, 1, DriveLoop.Start);

    [Theory]
    [InlineData(1 / 3.0, 0, true)]
    [InlineData(3, 0, true)]
    [InlineData(3, 0, false)]
    [InlineData(1 / 3.0, 14, false)]
    [InlineData(3, 14, true)]
    public void A_drive_ends_about_full_although_the_model_is_wrong_threefold(double rate, int settledDays, bool paces)
    {
        var loop = new DriveLoop(rate, VisitDays: 7)
        {
            SettledDays = settledDays,
            BankInvitations = settledDays > 0 ? 300 : 0,
            Paces = paces,
        };

        Assert.InRange(Enumerable.Range(1_000, 30).Average(loop.Play), 0.85, 1.2);
    }

    [Fact]
    public void Without_a_feed_a_date_keeps_its_prediction_and_only_a_new_region_holds_back()
    {
        DateFill FillUnder(SlotTerms terms) =>
            new SiteFill(new(terms, FeedRecord.Empty), [Stored(predicted: 3)], []).On(Date);

        var (settled, fresh) = (FillUnder(Terms), FillUnder(Terms with { FirstSentOn = Today }));

        Assert.Equal((3, 3, 27, 27), (settled.Expected, settled.Filled, settled.Room(30), settled.RoomToday(30)));
        Assert.Equal((27, 7), (fresh.Room(30), fresh.RoomToday(30)));
    }

    [Fact]
    public void A_new_models_weights_get_none_of_the_old_ones_correction()
    {
        var record = History(days: 20, answersEachDay: 30);

        Assert.InRange(new RegionResponse(Terms, record).UsualRatio, 2.7, 3.3);
        Assert.Equal(1, new RegionResponse(Terms with { Model = "trained" }, record).UsualRatio, 9);
    }

    [Fact]
    public void Invitations_stop_fading_when_the_feed_breaks_and_the_ratio_stays()
    {
        var record = History(days: 12, answersEachDay: 10);
        var silent = Enumerable.Range(12, 8).Select(day => Sent(day)).ToList();
        var response = new RegionResponse(Terms, record with { Invited = [.. record.Invited, .. silent] });
        var sent = Sent(17) with { VisitDate = Date };

        Assert.InRange(response.UsualRatio, 0.9, 1.1);
        Assert.InRange(new SiteFill(response, [Stored(predicted: 10)], [sent]).On(Date).Expected, 9, 11);
    }

    [Fact]
    public void Days_whose_answers_a_gap_has_lost_do_not_lower_the_ratio()
    {
        var whole = History(days: 20, answersEachDay: 10);
        bool IsHeard(DateOnly day) => day.DayNumber - DriveLoop.Start.DayNumber is < 5 or > 13;
        var record = whole with { Bookings = [.. whole.Bookings.Where(one => IsHeard(one.SentOn))] };

        Assert.InRange(new RegionResponse(Terms, record).UsualRatio, 0.9, 1.1);
    }

    [Fact]
    public void One_stray_booking_at_most_doubles_the_invitations()
    {
        var record = History(days: 20, answersEachDay: 0) with { Arrivals = [new("", Today, Date, 1, 1, 0)] };

        Assert.InRange(new SiteFill(new(Terms, record), [], []).On(Date).Room(20), 20, 2 * 20 / 0.9);
    }

    [Fact]
    public void Room_is_left_for_those_who_book_unprompted_and_made_for_those_who_cancel_until_it_is_booked_out()
    {
        var usual = History(days: 20, answersEachDay: 10);
        DateFill FillWith(Func<Arrived, Arrived> change, int booked) =>
            new SiteFill(
                new(Terms, usual with { Arrivals = [.. usual.Arrivals.Select(change)] }),
                [Stored(predicted: 0) with { Booked = booked, Unprompted = booked }],
                []
            ).On(Date);
        static double Free(DateFill fill) => fill.Room(20) * fill.Yield;

        Assert.Equal(12, Free(FillWith(one => one, booked: 8)), 9);
        Assert.InRange(Free(FillWith(one => one with { Unprompted = 5 }, booked: 8)), 4, 6);
        Assert.InRange(Free(FillWith(one => one with { Cancelled = 2 }, booked: 8)), 13, 13.6);
        Assert.Equal(0, Free(FillWith(one => one with { Cancelled = 2 }, booked: 20)));
    }

    [Theory]
    [InlineData(0, 0, 50, 1)]
    [InlineData(76, 20, 50, 0.8)]
    [InlineData(0, 20, 76, 0.8)]
    public void The_show_rate_follows_the_outcomes_that_a_region_reports(
        int kept,
        int noShows,
        int unsettled,
        double rate
    ) => Assert.Equal(rate, ShowRates.Learnt(kept, noShows, unsettled));

    private static DateRecord Stored(double predicted) => new("", Date, predicted, 0, 0, 0, 0, 0, 0);

    private static Invited Sent(int day) =>
        new("", Model, DriveLoop.Start.AddDays(day), DriveLoop.Start.AddDays(day + 2), 10, 10, 300);

    /// <summary>Each day's invitations weigh 10, and are answered on that same day.</summary>
    private static FeedRecord History(int days, int answersEachDay)
    {
        var sent = Enumerable.Range(0, days).Select(Sent).ToList();
        return new(
            sent,
            sent.ConvertAll(one => new Answered("", Model, one.SentOn, one.SentOn, answersEachDay)),
            [],
            sent.ConvertAll(one => new Arrived("", one.SentOn, one.VisitDate, answersEachDay, 0, 0))
        );
    }
}
