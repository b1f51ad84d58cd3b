using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

public class PlayTests
{
    [Fact]
    public void Prices_from_a_sample_of_tied_weights_are_fair_to_donors_outside_it()
    {
        var (sample, population) = (Problems.Ring(6000, 12, seed: 1), Problems.Ring(30_000, 12, seed: 2));

        var (priced, max) = (PlayUnplanned(sample.Plan(0.95).Policy, population), PlayUnplanned(new Max(), population));

        Assert.InRange(population.Fairness(priced), 0.8, 1);
        Assert.InRange(population.Fairness(max), 0, 0.4);
        Assert.InRange(priced.Sum() / max.Sum(), 0.95, 1);
    }

    [Fact]
    public void A_propensity_is_how_often_that_choice_is_made()
    {
        var policy = Problems.Of(1, 3, (_, recipient, _) => 0.8 + (0.1 * recipient)).Plan(0.5).Policy;

        var choices = Enumerable
            .Range(0, 20_000)
            .Select(seed => Choose(policy, seed, [0.8, 0.9, 1], [true, true, true]))
            .CountBy(choice => choice)
            .ToList();

        Assert.Equal(3, choices.Count);
        Assert.All(choices, choice => Assert.Equal(choice.Key.Propensity.Value, choice.Value / 20_000.0, 0.01));
    }

    [Fact]
    public void Under_fixed_timing_a_donor_is_notified_whenever_a_recipient_is_open_whatever_its_price()
    {
        var horizon = new Horizon(Problems.Of(10, 2, (_, recipient, _) => 1 + recipient));
        double[] multipliers = [0, -1.5];
        var prices = new CapPrices(horizon, multipliers, filled: new HashSet<int>());
        var policy = new PricedPolicy(horizon, horizon.SoftmaxFor(multipliers, sharpness: 30), prices);

        Assert.True(prices.OfRecipients()[1] < 0);
        Assert.Equal(new Choice(1, 1), Choose(policy, 1, [0.05, 0.05], [false, true]));
        Assert.Equal(new Choice(1, 1), Choose(policy, 1, [0, 0], [false, true]));
        Assert.Equal(Choice.None, Choose(policy, 1, [0.05, 0.05], [false, false]));
    }

    [Fact]
    public void Under_flexible_timing_an_unplanned_donor_waits_only_for_something_better()
    {
        var policy = Problems
            .Of(
                4,
                2,
                (_, _, _) => 0.05,
                days: 5,
                k: 5,
                Timing.Flexible,
                (day, recipient) =>
                    recipient == 0 ? 1
                    : day == 3 ? 0.5
                    : 0
            )
            .Plan(0)
            .Policy;

        Assert.Equal(Choice.None, Choose(policy, 1, [0.02, 0.05], [true, false]));
        Assert.Equal(0, Choose(policy, 1, [0.05, 0.02], [true, false]).Edge);
    }

    [Fact]
    public void Under_flexible_timing_a_donor_who_gains_nothing_by_waiting_is_notified_today()
    {
        var policy = Problems
            .Of(20, 2, (_, recipient, _) => 0.04 + (0.01 * recipient), days: 28, k: 14, Timing.Flexible)
            .Plan(0.8)
            .Policy;

        Assert.All(Enumerable.Range(0, 2000), seed =>
            Assert.True(Choose(policy, seed, [0.04, 0.05], [true, true]).IsMatch)
        );
    }

    [Fact]
    public void The_same_problem_gives_the_same_plan_to_the_last_bit_however_its_blocks_are_scheduled()
    {
        var problem = Problems.Ring(6000, 20, seed: 4, probability: (day, recipient) =>
            recipient % 4 == 0 ? 0.1 + (0.2 * (day % 5)) : 1
        );

        var plans = Enumerable.Range(0, 3).AsParallel().Select(_ => problem.Plan(0.9).Report).ToList();

        Assert.All(plans, plan => Assert.Equal(plans[0].Prices, plan.Prices));
        Assert.Equal(PlanStatus.Optimal, plans[0].Status);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1e9)]
    [InlineData(0)]
    [InlineData(1e9)]
    public void Stale_warm_prices_lead_to_the_same_optimum(double stale)
    {
        var problem = Problems.Ring(400, 12, seed: 5);
        var cold = problem.Plan(0.9).Report;

        var warm = problem
            .Plan(
                0.9,
                options: new PlanOptions
                {
                    WarmPrices = [.. cold.Prices.Select((price, recipient) => recipient % 3 == 0 ? stale : price)],
                }
            )
            .Report;

        Assert.Equal(PlanStatus.Optimal, warm.Status);
        Assert.Equal(1, warm.Objective / cold.Objective, 0.002);
    }

    [Fact]
    public void The_search_starts_from_the_warm_prices()
    {
        var problem = Problems.Ring(400, 12, seed: 5);
        var fairer = problem.Plan(1, FairnessMode.Floor).Report.Prices;
        var noTime = new PlanOptions { WarmPrices = fairer, TimeLimit = TimeSpan.Zero };

        var prices = problem.Plan(0.5, FairnessMode.Floor, options: noTime).Report.Prices;

        Assert.Equal(fairer, prices, (left, right) => Math.Abs(left - right) < 1e-12);
    }

    private static Choice Choose(Policy policy, int seed, double[] weights, bool[] open)
    {
        var draws = new Draws((ulong)seed, donor: 0, day: 0);
        return policy.Choose(
            new DonorDay(DonorDay.Unplanned, 0, [.. Enumerable.Range(0, weights.Length)], weights, open),
            ref draws
        );
    }

    private static double[] PlayUnplanned(Policy policy, MatchingProblem population)
    {
        var (graph, received) = (population.Graph, new double[population.Graph.RecipientCount]);
        var open = Array.ConvertAll(received, _ => true);
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            var draws = new Draws(seed: 1, (ulong)donor, day: 0);
            var edge = policy
                .Choose(
                    new DonorDay(DonorDay.Unplanned, 0, graph.Recipients(donor), graph.Weights(donor, 0), open),
                    ref draws
                )
                .Edge;
            received[graph.Recipients(donor)[edge]] += graph.Weights(donor, 0)[edge];
        }

        return received;
    }
}
