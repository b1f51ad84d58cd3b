using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Day;

public class RoundingTests
{
    private const int Sites = 12;

    [Theory]
    [InlineData(false, null, double.PositiveInfinity)]
    [InlineData(true, null, double.PositiveInfinity)]
    [InlineData(false, 3000, double.PositiveInfinity)]
    [InlineData(true, null, 1000)]
    public void Each_arm_gives_each_site_its_planned_weight_to_within_one_notification(
        bool tied,
        int? limit,
        double slots
    )
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var day = new SplitDay(donors: 3000, seed, tied, arms: 2);

            var sent = day.Play(seed, limit, slots).ToLookup(one => (Arm: one.Donor % 2, one.Recipient));

            foreach (var site in day.Options.GroupBy(one => (Arm: one.Donor % 2, one.Recipient)))
            {
                var miss = sent[site.Key].Sum(one => one.Weight) - site.Sum(one => one.Chance * one.Weight);
                Assert.InRange(miss / site.Max(one => one.Weight), -1, 1);
            }

            Assert.Equal(day.Options.Sum(one => one.Chance), sent.Sum(site => site.Count()), tolerance: 2);
        }
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, 100)]
    public void Each_donor_keeps_their_chances_and_has_them_as_propensities(bool tied, int? limit)
    {
        const int Plays = 2000;
        var day = new SplitDay(donors: 30, seed: 1, tied);

        var sent = Enumerable
            .Range(0, Plays)
            .SelectMany(seed => day.Play(seed, limit))
            .ToLookup(one => (one.Donor, one.Recipient));

        foreach (var (donor, recipient, _, chance) in day.Options)
        {
            var times = sent[(donor, recipient)];
            Assert.Equal(Plays * chance, times.Count(), tolerance: 4 * Math.Sqrt(Plays * chance * (1 - chance)));
            Assert.All(times, one => Assert.Equal(chance, one.Propensity));
        }
    }

    [Fact]
    public void A_site_that_is_nobodys_likely_choice_gets_its_planned_amount()
    {
        DueDonor[] donors = [.. Enumerable.Range(0, 20_000).Select(donor => new DueDonor((ulong)donor))];
        var edges = new DonorEdges(new[] { 0, 1 }, new[] { 0.03, 0.02 });
        var policy = new Given(_ => [1 - 5e-4, 5e-4, 0]);

        var sent = Enumerable
            .Range(0, 10)
            .Select(seed =>
                new Chooser([new(policy)], SlotCalendar.WithoutSlots(1, [1, 1]), null, (ulong)seed, DayNumber: 0)
                    .Play(donors, _ => edges)
                    .Invitations.Count(one => one.Recipient == 1)
            );

        Assert.All(sent, count => Assert.InRange(count, 9, 11));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(200)]
    public void The_choices_do_not_depend_on_the_order_in_which_donors_are_listed(int? limit)
    {
        var day = new SplitDay(donors: 600, seed: 1, tied: false);

        Assert.Equal(day.Play(seed: 1, limit), day.Play(seed: 1, limit, backwards: true));
    }

    private sealed class Given(Func<int, double[]> chancesOf) : RoundedPolicy
    {
        public override void WriteChances(in DonorDay donor, Span<double> chances) =>
            chancesOf(donor.Donor).CopyTo(chances);
    }

    /// <summary>Donors who are divided among up to five sites, and a third of them also between today and waiting.</summary>
    private sealed class SplitDay
    {
        private readonly List<(DonorEdges Edges, double[] Chances)> all = [];
        private readonly int arms;

        /// <param name="tied">Equal weights and equal chances, which make steps that empty several edges at once.</param>
        public SplitDay(int donors, int seed, bool tied, int arms = 1)
        {
            this.arms = arms;
            var random = new Random(seed);
            double Draw() => tied ? random.Next(1, 3) : 0.05 + random.NextDouble();
            while (all.Count < donors)
            {
                int[] sites = [.. random.GetItems([.. Enumerable.Range(0, Sites)], 5).Distinct().Order()];
                double[] rates = [.. sites.Select(_ => Draw()), all.Count % 3 == 0 ? Draw() : 0];
                all.Add(
                    (
                        new(sites, Array.ConvertAll(sites, _ => 0.05 * Draw())),
                        [.. rates.Select(rate => rate / rates.Sum())]
                    )
                );
            }
        }

        public IEnumerable<(int Donor, int Recipient, double Weight, double Chance)> Options =>
            all.SelectMany(
                (one, donor) =>
                    one
                        .Edges.Recipients.ToArray()
                        .Select((site, edge) => (donor, site, one.Edges.Weights.Span[edge], one.Chances[edge]))
            );

        public List<Invitation> Play(
            int seed,
            int? limit,
            double slots = double.PositiveInfinity,
            bool backwards = false
        )
        {
            int DonorAt(int place) => backwards ? all.Count - 1 - place : place;
            var calendar = SlotCalendar.WithoutSlots(1, [.. Enumerable.Repeat(1.0, Sites)]) with
            {
                Room = [.. Enumerable.Repeat(slots, Sites)],
            };
            ArmPolicy[] policies = [.. Enumerable.Repeat(new ArmPolicy(new Given(donor => all[donor].Chances)), arms)];
            var chosen = new Chooser(policies, calendar, limit, (ulong)seed, DayNumber: 0).Play(
                [
                    .. Enumerable
                        .Range(0, all.Count)
                        .Select(DonorAt)
                        .Select(donor => new DueDonor((ulong)donor) { PlanIndex = donor, Arm = donor % arms }),
                ],
                place => all[DonorAt(place)].Edges
            );
            return
            [
                .. chosen.Invitations.Select(one => one with { Donor = DonorAt(one.Donor) }).OrderBy(one => one.Donor),
            ];
        }
    }
}
