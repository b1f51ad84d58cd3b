using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Dual;

public class SoftmaxTableTests
{
    private const int Recipients = 14;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Tables_give_what_solving_each_donor_gives(int seed)
    {
        var random = new Random(seed);
        var horizon = new Horizon(AnyProblem(random, hasCaps: seed % 2 == 1));
        var (tabled, oneByOne) = BothBlocks(horizon);

        foreach (var sharpness in new[] { 30, 480, SoftmaxParameters.ExactSharpness })
        {
            // Some prices are below 0, and half of them tie.
            var multipliers = Vectors.Of(horizon.Multipliers, _ => random.Next(2) * ((3 * random.NextDouble()) - 1.5));
            var softmax = horizon.SoftmaxFor(multipliers, sharpness) with { CountsValues = seed % 3 > 0 };
            tabled.Evaluate(softmax, valueOnly: false);
            oneByOne.Evaluate(softmax, valueOnly: false);
            AssertNear([oneByOne.Value, oneByOne.ExtraValue], [tabled.Value, tabled.ExtraValue], 1e-7);
            AssertNear(oneByOne.Loads, tabled.Loads, 1e-6);

            var loads = tabled.Loads.ToArray();
            tabled.Evaluate(horizon.SoftmaxFor(new double[horizon.Multipliers], sharpness), valueOnly: true);
            Assert.Equal(loads, tabled.Loads);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_Hessian_is_the_slope_of_the_loads(int seed)
    {
        const double Step = 1e-6;
        var random = new Random(seed);
        var horizon = new Horizon(AnyProblem(random, hasCaps: seed % 2 == 1) with { Timing = (Timing)(seed / 2 % 2) });
        var (tabled, _) = BothBlocks(horizon);
        var softmax = horizon.SoftmaxFor(
            Vectors.Of(horizon.Multipliers, _ => 0.1 * random.NextDouble()),
            sharpness: 30
        );
        var direction = Vectors.Of(horizon.Cells, _ => random.NextDouble() - 0.5);
        double[] LoadsAt(double length)
        {
            var prices = Vectors.Of(horizon.Cells, at => softmax.Prices[at] + (length * direction[at]));
            tabled.Evaluate(softmax with { Prices = prices }, valueOnly: false);
            return [.. tabled.Loads];
        }

        double[] slope = [.. LoadsAt(Step).Zip(LoadsAt(0), (after, before) => (after - before) / Step)];
        var product = new double[horizon.Cells];
        tabled.MultiplyByHessian(direction, product);

        AssertNear(slope, product, 1e-2);
    }

    [Fact]
    public void A_sample_with_sure_and_unsure_donors_plans_as_the_whole_does()
    {
        var whole = Problems.Ring(donors: 900, recipients: 30, seed: 1, probability: (day, recipient) =>
            recipient == 0 ? 0.5 : Math.Sign((day + recipient) % 7)
        );
        var sample = whole with { Multiplicity = Vectors.Of(900, _ => 1) };

        var (expected, actual) = (whole.Plan(gamma: 0.9).Report, sample.Plan(gamma: 0.9).Report);

        Assert.Equal(PlanStatus.Optimal, actual.Status);
        Assert.InRange(actual.Objective / expected.Objective, 0.997, 1.003);
        Assert.True(whole.Fairness(actual.ExpectedWeights) >= 0.899);
    }

    /// <summary>Closed days, a recipient that never opens, one that is unsure, weights of 0, own gaps and values.</summary>
    private static MatchingProblem AnyProblem(Random random, bool hasCaps)
    {
        var byProduct = DonorValue.Of(Vectors.Of(Recipients, recipient => recipient % 2 == 0 ? 3 : 0.5));
        const int Donors = 700;
        var problem = Problems.Of(
            Donors,
            Recipients,
            (donor, recipient, _) =>
                random.NextDouble() > (recipient == 1 ? 0.05 : 0.1 + (donor % 3 * 0.3)) ? double.NaN
                : recipient == 2 ? 0.05
                : 0.01 * random.Next(5),
            days: random.Next(1, 12),
            k: 3,
            probability: (_, recipient) =>
                recipient switch
                {
                    0 => 0,
                    1 => 0.5,
                    < 8 => 1,
                    _ => random.Next(2),
                }
        );
        var calendar = SlotCalendar.WithoutSlots(problem.Days, problem.Probability) with
        {
            Room = Vectors.Of(problem.Probability.Length, at => hasCaps && at % 2 == 0 ? 0.1 : double.PositiveInfinity),
        };
        return problem.WithCalendar(calendar) with
        {
            Probability = problem.Probability,
            DailyLimit = hasCaps ? 300 : null,
            Multiplicity = Vectors.Of(Donors, _ => 1 + (9 * random.NextDouble())),
            Value = [.. Vectors.Of(Donors, _ => random.Next(1, 4)).Select(value => value == 3 ? byProduct : value)],
            Cadences = [.. Enumerable.Range(0, Donors).Select(_ => new Cadence(3 * random.Next(3)))],
        };
    }

    private static (TableBlock Tabled, DonorBlock OneByOne) BothBlocks(Horizon horizon)
    {
        var (problem, graph) = (horizon.Problem, horizon.Problem.Graph);
        int[] donors =
        [
            .. Enumerable
                .Range(0, graph.DonorCount)
                .Where(donor => problem.FirstDay[donor] < problem.Days && graph.Degree(donor) > 0),
        ];
        var unsure = new List<int>();
        var tables = SoftmaxTable.Of(horizon, donors, unsure);
        var reachUnsure = donors.Where(donor => graph.Recipients(donor).Contains(1));
        Assert.Equal(reachUnsure, problem.Timing == Timing.Fixed ? unsure : unsure.Intersect(reachUnsure));
        return (new TableBlock(horizon, tables), new DonorBlock(horizon, [.. donors.Except(unsure)], Recipients));
    }

    private static void AssertNear(double[] expected, double[] actual, double shareOfGreatest) =>
        Assert.All(expected.Zip(actual), pair =>
            Assert.Equal(pair.First, pair.Second, shareOfGreatest * expected.Max(Math.Abs))
        );
}
