using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using static MatchingService.Core.Supply.StockGroup;

namespace MatchingService.Core.Tests.Supply;

public class NeedGateTests
{
    private const int K = 14;

    [Fact]
    public void The_most_useful_are_asked_until_the_need_is_met_and_no_other_group_is()
    {
        var donors = Many(200, at => new(at % 2 == 0 ? OPositive : APositive, Weight: 0.125, Factor: at / 200f));

        var gate = Gate(donors, [Need(OPositive, 1.25), Need(APositive, 0)]);

        Assert.Equal(Enumerable.Range(90, 10).Select(at => 2 * at), Numbers(gate));
        Assert.Equal((10, 1.25, null), (gate.Stocks[0].Donors, gate.Stocks[0].Donations, gate.Stocks[0].Limit));
    }

    [Fact]
    public void The_order_in_which_donors_are_read_changes_nothing()
    {
        var donors = Many(600, at => new(at % 3 == 0 ? null : OPositive, District: at % 4, Tickets: at % 2));

        Assert.Equal(
            Numbers(Gate(donors, [Need(OPositive, 3)])),
            Numbers(Gate(donors, [Need(OPositive, 3)], reversed: true))
        );
    }

    [Fact]
    public void A_quiet_district_gives_its_share_as_far_as_gamma_demands_and_more_while_it_is_behind()
    {
        var donors = Many(2_000, at =>
            new(OPositive, (at < 1_000 ? 0.1 : 0.01) * (1 + (at % 100 / 100.0)), District: at / 1_000)
        );
        double QuietOverKeen(PolicySpec spec, double behind = 0)
        {
            var fairness = Terms(spec, new([50, 5 - behind, 0, 0], [50, 5, 0, 0], 55, 1_000));
            var asked = Numbers(Gate(donors, [Need(OPositive, 30)], fairness: fairness));
            return (double)asked.Count(at => at >= 1_000) / asked.Count(at => at < 1_000);
        }

        Assert.InRange(QuietOverKeen(new(PolicyName.Priced, 0.8)), 0.8, 1);
        Assert.InRange(QuietOverKeen(new(PolicyName.Priced, 0.8), behind: 1), 1.1, 1.6);
        Assert.InRange(QuietOverKeen(new(PolicyName.Max)), 0, 0.05);
    }

    [Fact]
    public void Districts_that_share_one_message_a_day_stay_within_one_of_each_other_whoever_is_not_wanted()
    {
        // The best donors of two districts are of a group that has enough.
        var donors = Many(800, at =>
            at < 400 ? new(OPositive, District: at % 4) : new(APositive, Factor: 2, District: at % 2)
        );
        var received = new double[4];
        for (var day = 0; day < 40; day++)
        {
            var soFar = new PeriodSoFar([.. received], [.. received.Select(_ => day * 0.025)], day * 0.1, day);
            var fairness = Terms(new(PolicyName.Priced, 0.8), soFar);
            var gate = Gate(donors, [Need(OPositive, 0.09), Need(APositive, 0)], fairness: fairness, day: day);

            received[Assert.Single(gate.Asked).District] += 0.1;

            Assert.InRange(received.Max() - received.Min(), 0, 0.11);
        }
    }

    [Fact]
    public void A_site_that_few_prefer_is_served_by_those_few_and_not_by_turning_others_away()
    {
        var donors = Many(2_000, at =>
            new(OPositive, 0.1 + (at * 1e-5), District: at % 5 == 0 ? 1 : 0, AlsoAt: at % 5 == 0 ? 0 : 1)
        );

        var asked = Gate(donors, [Need(OPositive, 20)]).Asked;

        Assert.InRange(asked.Count(entry => entry.District == 1) / (double)asked.Count, 0.35, 0.45);
        Assert.All(asked, entry => Assert.Equal(entry.Weight, entry.DistrictWeight));
    }

    [Fact]
    public void Those_who_are_passed_over_get_about_one_message_in_thirty()
    {
        var donors = Many(1_000, at => at < 500 ? new(OPositive) : new(OPositive, Factor: 0.01f, Tickets: 1));

        var asked = Enumerable
            .Range(0, 20)
            .SelectMany(day => Numbers(Gate(donors, [Need(OPositive, 10)], day: day)))
            .ToList();

        Assert.InRange(asked.Where(at => at >= 500).Distinct().Count() / (double)asked.Count, 0.02, 0.05);
    }

    [Theory]
    [InlineData((int)ONegative, 90, 4, (int)NeedLimit.Reserve)]
    [InlineData((int)OPositive, 90, 30, (int)NeedLimit.Pace)]
    [InlineData((int)OPositive, 130, 10, (int)NeedLimit.Donors)]
    public void A_shortage_leaves_a_third_of_a_scarce_group_for_appeals(int group, int resting, int asked, int limit)
    {
        var gate = Gate(
            Many(140 - resting, _ => new((StockGroup)group)),
            [Need((StockGroup)group, 100)],
            resting: resting
        );

        Assert.Equal((asked, (NeedLimit)limit), (gate.Asked.Count, gate.Stocks[0].Limit));
    }

    [Fact]
    public void Donors_of_unknown_group_count_as_the_mix_and_wait_while_known_ones_will_do()
    {
        StockNeed[] needs = [Need(OPositive, 0) with { Mix = 0.75 }, Need(APositive, 0.99) with { Mix = 0.25 }];

        var unknown = Gate(Many(1_000, _ => new(null)), needs);
        var both = Gate(Many(1_000, at => new(at < 500 ? null : APositive)), needs);

        Assert.Equal(40, unknown.Asked.Count);
        Assert.Equal(3, unknown.Stocks[0].Donations, tolerance: 0.001);
        Assert.Equal(Enumerable.Repeat<StockGroup?>(APositive, 10), both.Asked.Select(entry => entry.Donor.Group));
    }

    [Fact]
    public void A_group_without_data_is_asked_in_its_turns()
    {
        var gate = Gate(Many(280, at => new(at < 140 ? OPositive : BPositive)), [Need(OPositive, 0)]);

        Assert.Equal(Enumerable.Range(10, 10).Select(turn => K * turn), Numbers(gate));
        Assert.Equal([(BPositive, Product.Whole)], gate.WithoutData);
    }

    [Fact]
    public void A_plan_is_owed_as_many_messages_as_it_sends_from_all_districts()
    {
        var donors = Many(3_000, at => new(at < 1_500 ? OPositive : APositive, District: at / 1_500));
        var gate = Gate(donors, [Need(OPositive, 3) with { DailyShortfall = 2 }, Need(APositive, 0)]);

        var standIns = gate.StandInsFor(days: 11, sampleSize: 20_000);

        double Sum(Func<StandIn, bool> counts) => standIns.Where(counts).Sum(one => one.Multiplicity);
        Assert.Equal(20, gate.UsualMessages.Sum(), tolerance: 0.1);
        Assert.Equal(gate.Asked.Count, Sum(one => one.Day == 0));
        Assert.Equal(Sum(one => one.Day < 11), Sum(one => one.RandDay < 11), tolerance: 1e-6);
        Assert.Equal(
            Sum(one => one.Day < 11) / 2,
            Sum(one => one.RandDay < 11 && one.Entry.District == 1),
            tolerance: 0.5
        );
    }

    private static StockNeed Need(StockGroup group, double wanted) =>
        new(group, Product.Whole) { Wanted = wanted, Mix = 1 };

    private static FairnessTerms Terms(PolicySpec spec, PeriodSoFar soFar) => new([spec], soFar, [1, 1, 1, 1]);

    private static Donor[] Many(int count, Func<int, Donor> donor) => [.. Enumerable.Range(0, count).Select(donor)];

    private static List<int> Numbers(NeedGate gate) => [.. gate.Asked.Select(entry => entry.Donor.Number).Order()];

    private static NeedGate Gate(
        Donor[] donors,
        StockNeed[] needs,
        int resting = 0,
        FairnessTerms fairness = null,
        int day = 0,
        bool reversed = false
    )
    {
        var pool = new DonorPool(
            new(SlotCalendar.WithoutSlots(1, [1, 1, 1, 1]), new bool[4]),
            fairness ?? Terms(new(PolicyName.Rand), new(new double[4], new double[4], 0, 0))
        );
        pool.AddTurns(DonorPool.AllGroups, K);
        foreach (var (at, donor) in reversed ? donors.Index().Reverse() : donors.Index())
        {
            int[] sites = donor.AlsoAt is { } other ? [donor.District, other] : [donor.District];
            double[] weights = [donor.Weight, donor.Weight / 2];
            var seen = new DonorDay(
                DonorDay.Unplanned,
                0,
                sites,
                weights.AsSpan(0, sites.Length),
                [true, true, true, true]
            );
            pool.Add(
                new(at, Draws.Hash($"{at}"), donor.Group, IsTurn: at % K == 0, new(donor.Factor, donor.Tickets)),
                seen
            );
        }

        for (var count = 0; count < resting; count++)
        {
            pool.AddResting(donors[0].Group);
        }

        return new(pool, needs, yield: 1, seed: 1, day);
    }

    private sealed record Donor(
        StockGroup? Group,
        double Weight = 0.1,
        int District = 0,
        float Factor = 1,
        float Tickets = 0,
        int? AlsoAt = null
    );
}
