using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Runs;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Runs;

public class ScoredDonorsTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(200_000)]
    [InlineData(long.MaxValue)]
    public void Donors_come_back_whole_in_any_order_however_few_fit_in_memory(long mostBytesInMemory)
    {
        var random = new Random(1);
        var donors = Enumerable.Range(0, 400).Select(number => AnyDonor(random, number)).ToList();
        using var store = new ScoredDonors(mostBytesInMemory);

        var noted = Enumerable.Range(0, donors.Count).Select(number => AnyNoted(random, number)).ToList();
        foreach (var ((details, edges), (due, note)) in donors.Zip(noted))
        {
            store.Add((due, note, details), edges.Recipients.Span, edges.Weights.Span, edges.DistancesKm.Span);
        }

        store.Complete();

        Parallel.ForEach(Enumerable.Range(0, donors.Count).Reverse(), number =>
        {
            var (_, due, edges) = store.DonorAt(number);
            Assert.Equal(Describe(donors[number]), Describe((store.DetailsOf(number), edges)));
            Assert.Equal((noted[number].Due, noted[number]), (due, store.NotedAt(number)));
        });
        Assert.Equal(noted.Select(one => one.Due.Key), store.Keys);
        Assert.Equal(
            mostBytesInMemory == long.MaxValue,
            ReferenceEquals(donors[^1].Details.Id, store.DetailsOf(399).Id)
        );
    }

    private static (DueDonor Due, WaitingDonors.Note Note) AnyNoted(Random random, int number) =>
        (
            new((ulong)random.NextInt64())
            {
                Arm = (number % 3) - 1,
                PlanIndex = number,
                UsualSite = random.Next(),
                Value = 1 + (number % 2),
                Dates = new((uint)number % 5, 0, 1),
            },
            new((SkipReason)(number % 4), number % 2 == 0, new Baseline(2, random.NextDouble(), random.NextDouble()))
        );

    private static string Describe((DonorDetails Details, DonorEdges Edges) donor) =>
        $"{donor.Details} {string.Join(' ', donor.Details.Facts.ActedAt ?? ["none"])} "
        + string.Join(
            ' ',
            donor.Edges.Recipients.ToArray().Zip(donor.Edges.Weights.ToArray(), donor.Edges.DistancesKm.ToArray())
        );

    private static (DonorDetails Details, DonorEdges Edges) AnyDonor(Random random, int number)
    {
        var degree = number % 7 * 80;
        double[] Numbers() => [.. Enumerable.Range(0, degree).Select(_ => random.NextDouble())];
        var facts = new DonorFacts
        {
            Day = TestService.Start,
            Age = number % 2 == 0 ? null : random.NextSingle(),
            City = "São \"दा\" 🩸",
            JoinedOn = number % 3 == 0 ? null : DateOnly.MaxValue,
            LocalDonors = random.Next(),
            ActedAt = number % 5 == 0 ? null : random.GetItems(["a", "b"], number % 3),
            UnsuitedDates = uint.MaxValue,
            AttributesJson = """{"a": 1}""",
        };
        return (
            new DonorDetails($"é{number}", facts, number % 4 == 0 ? null : (BloodGroup)random.Next(8)),
            new DonorEdges(random.GetItems([1, 70_000], degree), Numbers(), Numbers())
        );
    }
}
