using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Runs;
using MatchingService.Scoring.Features;

namespace MatchingService.Api.Tests.Engine.Runs;

public class SortedSpoolTests
{
    [Theory]
    [InlineData(0, 7)]
    [InlineData(7, 7)]
    [InlineData(8, 7)]
    [InlineData(30, 1)]
    [InlineData(5_000, 900)]
    public void Picks_come_back_whole_and_in_order_however_few_fit_in_memory(int count, int mostInMemory)
    {
        var random = new Random(count);
        var picks = Enumerable.Range(0, count).Select(at => AnyPick(random, at)).ToList();
        using var spool = new SortedSpool<Pick>(Pick.Format, mostInMemory);

        spool.AddRange(picks);

        var expected = picks.OrderBy(pick => pick.DonorId, StringComparer.Ordinal).Select(Describe).ToList();
        Assert.Equal(count, spool.Count);
        Assert.Equal(expected.Take(3), spool.InOrder().Take(3).Select(Describe));
        Assert.Equal(expected, spool.InOrder().Select(Describe));
        Assert.Equal(expected.Order(), spool.All().Select(Describe).Order());
    }

    [Fact]
    public void A_line_of_donors_has_the_same_order_in_files_as_in_memory()
    {
        var random = new Random(1);
        var inMemory = new DonorLine();
        using var spool = new SortedSpool<PlaceInLine>(SpoolFormat.Plain<PlaceInLine>(), mostInMemory: 30);

        foreach (var donor in Enumerable.Range(0, 200))
        {
            var place = new PlaceInLine(random.Next(4), random.Next(20), donor);
            inMemory.Add(place);
            spool.Add(place);
        }

        Assert.Equal(inMemory.InOrder(), spool.InOrder());
    }

    [Fact]
    public void What_does_not_fit_is_not_kept_in_memory()
    {
        using var spool = new SortedSpool<Pick>(Pick.Format, mostInMemory: 2);
        var first = AddThree(spool);

        GC.Collect();

        Assert.False(first.IsAlive);
        Assert.Equal(3, spool.InOrder().Count());
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static WeakReference AddThree(SortedSpool<Pick> spool)
    {
        var picks = Enumerable.Range(0, 3).Select(at => AnyPick(new Random(at), at)).ToList();
        spool.AddRange(picks);
        return new WeakReference(picks[0]);
    }

    private static string Describe(Pick pick) =>
        $"{pick} {pick.DonorAttributes is null} {string.Join(' ', pick.Features)}";

    private static Pick AnyPick(Random random, int number) =>
        new(
            $"{random.GetItems(["a", "Z", "é", "दा", "🩸"], 1)[0]}{random.Next()}-{number}",
            number % 3 == 0 ? null : """{"a": "ü"}""",
            [.. Enumerable.Range(0, FeatureCatalogue.Count).Select(at => at == 1 ? float.NaN : random.NextSingle())],
            new(
                random.Next(),
                random.Next(3),
                random.NextDouble(),
                random.NextDouble(),
                random.Next(),
                number % 2 == 0 ? null : random.NextDouble(),
                new Baseline((short)random.Next(3), random.NextDouble(), random.NextDouble()),
                TestService.Start.AddDays(random.Next(9)),
                number % 5 == 0 ? null : (BloodGroup)random.Next(8)
            )
        );
}
