using MatchingService.Core.Learning;

namespace MatchingService.Core.Tests.Learning;

public class SiteResponseTests
{
    [Fact]
    public void A_site_is_shrunk_toward_its_region_the_more_the_less_it_has_been_tried()
    {
        var records = Fit(8, [.. Known(), new(5, 7, 0, 20, 0), new(6, 7, 0, 2_000, 0)]);

        Assert.Equal(1, records[7].Lift);
        Assert.InRange(records[5].Lift, 0.6, 0.95);
        Assert.InRange(records[6].Lift, 0, 0.05);
        Assert.Equal(3, records[4].Lift / records[0].Lift, tolerance: 0.1);
    }

    [Fact]
    public void A_site_looks_no_worse_for_drawing_donors_from_afar()
    {
        var records = Fit(
            2,
            [
                new(0, 7, 0, 90_000, 5_400),
                new(0, 7, 4, 10_000, 200),
                new(1, 7, 0, 10_000, 600),
                new(1, 7, 4, 90_000, 1_800),
            ]
        );

        Assert.Equal(records[0].Lift, records[1].Lift, tolerance: 0.01);
    }

    [Fact]
    public void Days_without_feedback_change_no_lift()
    {
        var before = Fit(6, Known());
        var after = Fit(6, [.. Known(), new(4, 14, 0, 50_000, 0), new(5, 14, 0, 50_000, 0)]);

        Assert.Equal(before, after);
    }

    [Fact]
    public void A_site_whose_actions_are_still_to_come_is_judged_beside_others_of_the_same_days()
    {
        var records = Fit(6, [.. Known(), new(2, 1, 0, 10_000, 120), new(5, 1, 0, 10_000, 120)]);

        Assert.Equal(records[2].Lift, records[5].Lift, tolerance: 0.02);
    }

    [Fact]
    public void A_site_has_been_tried_since_its_oldest_notifications_that_feedback_could_judge()
    {
        var records = Fit(7, [.. Known(), new(0, 28, 0, 100, 3), new(5, 28, 0, 9, 0), new(1, 35, 0, 100, 0)]);

        Assert.Equal([28, 7, 7, 7, 7, 28, 0], records.Select(record => record.TriedDays));
    }

    [Fact]
    public void The_prior_is_stronger_where_sites_have_proved_alike()
    {
        double PriorOf(Func<int, double> actions) =>
            Fit(30, Enumerable.Range(0, 30).Select(site => new SiteCount(site, 7, 0, 3_000, actions(site))))[
                0
            ].PriorActions;

        Assert.InRange(PriorOf(site => 95 + (site % 11)), 100, 1_000);
        Assert.InRange(PriorOf(site => 10 + (site * 7)), 1, 6);
    }

    // Five sites with rates from 2% to 6%.
    private static IEnumerable<SiteCount> Known() =>
        Enumerable.Range(0, 5).Select(site => new SiteCount(site, AgeDays: 7, Band: 0, 10_000, 200 + (100 * site)));

    private static SiteRecord[] Fit(int sites, IEnumerable<SiteCount> counts) =>
        SiteResponse.Fit([.. Enumerable.Range(0, sites).Select(site => $"{site}")], counts).Records;
}
