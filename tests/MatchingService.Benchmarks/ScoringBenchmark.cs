using System.Diagnostics;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;
using MatchingService.Scoring.Trees;

namespace MatchingService.Benchmarks;

internal sealed record ScoringSpeed(
    int Edges,
    int Threads,
    double RuntimeSeconds,
    double FastSeconds,
    double LargestDifference
)
{
    public double Speedup => RuntimeSeconds / FastSeconds;

    public bool Reached => Speedup >= 10 && LargestDifference <= ProbabilityOutput.Tolerance;
}

/// <summary>
/// Scores the same edges both ways, on the same threads. The fast path's time includes its checks against the runtime.
/// </summary>
internal sealed class ScoringBenchmark : Benchmark
{
    private const int Recipients = 500,
        EdgesPerDonor = 65,
        BlockDonors = 1000,
        Rounds = 3;

    public override string Name => "scoring";

    public override string Summary =>
        "Edge scoring by leaf masks against ONNX Runtime. Takes a number of donors, then of threads.";

    public override Task<bool> RunAsync(string[] args)
    {
        var numbers = Array.ConvertAll(args, int.Parse);
        var (donors, threads) = (
            numbers is [var first, ..] ? first : 71_000,
            numbers is [_, var second] ? second : Environment.ProcessorCount
        );
        Console.WriteLine(
            $"{donors:N0} donors with {EdgesPerDonor} edges each, {threads} threads, "
                + $"AVX-512: {Avx512EdgeBatch.IsSupported}, best of {Rounds}"
        );
        Console.WriteLine(
            $"{"Model", -24}{"Runtime, edges/s", 18}{"Masks, edges/s", 18}{"Ratio", 8}{"Largest difference", 20}"
        );
        var reached = true;
        foreach (
            var (name, onnx) in new[]
            {
                ("starter", StarterModel.Bytes),
                ("split on every feature", ModelThatUsesEveryFeature()),
                ("history and notice too", ModelThatUsesHistory()),
            }
        )
        {
            var speed = Measure(donors, threads, onnx);
            Console.WriteLine(
                $"{name, -24}{speed.Edges / speed.RuntimeSeconds, 18:N0}{speed.Edges / speed.FastSeconds, 18:N0}"
                    + $"{speed.Speedup, 7:F1}×{speed.LargestDifference, 20:E1}"
            );
            reached &= speed.Reached;
        }

        return Task.FromResult(reached);
    }

    /// <summary>
    /// A fifth of the optional values are missing, and a fifth of the rest and of the distances lie exactly on a
    /// threshold.
    /// </summary>
    /// <param name="onnx">A model of the catalogue, or of its first features. The starter if left out.</param>
    public static ScoringSpeed Measure(int donors, int threads, byte[]? onnx = null)
    {
        onnx ??= StarterModel.Bytes;
        using var model = ScoringModel.Load(onnx, OnnxFile.Read(onnx).RecordedFeatures!);
        var trees = model.FastPath
            ?? throw new InvalidOperationException(model.FastPathWarning ?? "The fast path does not cover the model.");
        var random = new Random(1);
        float Value(int feature) =>
            trees.Columns[feature].Cuts is { IsEmpty: false } cuts && random.Next(5) == 0
                ? cuts[random.Next(cuts.Length)]
                : random.NextSingle() * FeatureCatalogue.Features[feature].UsualMaximum;
        float? Optional(int feature) => random.Next(5) == 0 ? null : Value(feature);

        RecipientFacts[] recipients =
        [
            .. Enumerable
                .Range(0, Recipients)
                .Select(at => new RecipientFacts
                {
                    Id = $"r{at}",
                    LeastNoticeDays = 1,
                    OpenDates = (uint)random.Next(1, 128),
                    IsEvent = at % 2 == 0,
                    PastActionRate = Optional(FeatureCatalogue.RecipientActionRate),
                }),
        ];
        var blocks = Enumerable
            .Range(0, donors)
            .Chunk(BlockDonors)
            .Select(block => new Block(
                [.. block.Select(_ => WithHistory(Donor(Optional), random))],
                [.. Enumerable.Range(0, block.Length + 1).Select(donor => donor * EdgesPerDonor)],
                [.. Enumerable.Range(0, block.Length * EdgesPerDonor).Select(_ => random.Next(Recipients))],
                [.. Enumerable.Range(0, block.Length * EdgesPerDonor).Select(_ => Value(FeatureCatalogue.DistanceKm))]
            ))
            .ToArray();

        var (runtimeSeconds, expected) = Time(() => new EdgeScorer(model, fastPath: null, recipients), blocks, threads);
        var (fastSeconds, actual) = Time(() => model.For(recipients), blocks, threads);
        var difference = expected
            .Zip(actual, (first, second) => first.Zip(second, (one, other) => Math.Abs(one - other)).Max())
            .Max();
        return model.FastPathWarning is { } warning
            ? throw new InvalidOperationException(warning)
            : new(donors * EdgesPerDonor, threads, runtimeSeconds, fastSeconds, difference);
    }

    // Fitted to drawn outcomes, the trees also follow noise, so they split on the recipient's features as a real
    // model's would.
    private static byte[] ModelThatUsesEveryFeature() =>
        BoostedTrees.Fit(SyntheticNotifications.WithOutcomes(100_000, seed: 3), TreeSettings.Paper).ToOnnx();

    private static byte[] ModelThatUsesHistory()
    {
        var first = SyntheticNotifications.WithOutcomes(100_000, seed: 3);
        var table = new TrainingTable(
            FeatureCatalogue.Names,
            new float[first.Count * FeatureCatalogue.Count],
            first.Labels
        );
        var random = new Random(3);
        for (var row = 0; row < table.Count; row++)
        {
            first.Row(row).CopyTo(table.Row(row));
            for (var feature = first.Features.Count; feature < FeatureCatalogue.Count; feature++)
            {
                table.Row(row)[feature] = random.Next((int)FeatureCatalogue.Features[feature].UsualMaximum + 1);
            }
        }

        return BoostedTrees.Fit(table, TreeSettings.Paper).ToOnnx();
    }

    // A third of the donors have acted somewhere, and a tenth can come only on some dates.
    private static DonorFacts WithHistory(DonorFacts donor, Random random) =>
        donor with
        {
            PastNotifications = random.Next(50),
            ActedAt = random.Next(3) == 0 ? [$"r{random.Next(Recipients)}", $"r{random.Next(Recipients)}"] : [],
            Donations365d = random.Next(4),
            UnsuitedDates = random.Next(10) == 0 ? (uint)random.Next(128) : 0,
        };

    private static (double Seconds, double[][] Weights) Time(Func<EdgeScorer> create, Block[] blocks, int threads)
    {
        var weights = Array.ConvertAll(blocks, block => new double[block.Recipients.Length]);
        var best = double.MaxValue;
        for (var round = 0; round < Rounds; round++)
        {
            var watch = Stopwatch.StartNew();
            var scorer = create();
            Parallel.For(0, blocks.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, at =>
                scorer.Score(
                    blocks[at].Donors,
                    blocks[at].EdgeStart,
                    blocks[at].Recipients,
                    blocks[at].DistanceKm,
                    weights[at]
                )
            );
            best = Math.Min(best, watch.Elapsed.TotalSeconds);
        }

        return (best, weights);
    }

    private static DonorFacts Donor(Func<int, float?> optional)
    {
        var today = new DateOnly(2026, 3, 1);
        DateOnly? DaysAgo(int feature) =>
            optional(feature) is { } days ? today.AddDays(-(int)Math.Min(days, 10_000)) : null;
        return new()
        {
            Day = today,
            Age = optional(FeatureCatalogue.Age),
            City = optional(FeatureCatalogue.City) is { } city ? $"City {(int)city % 12}" : null,
            FriendCount = optional(FeatureCatalogue.FriendCount),
            HubViews30d = optional(FeatureCatalogue.HubViews30d),
            ActiveDays30d = optional(FeatureCatalogue.ActiveDays30d),
            JoinedOn = DaysAgo(FeatureCatalogue.TenureDays),
            LastNotifiedOn = DaysAgo(FeatureCatalogue.DaysSinceNotified),
            LastActionOn = DaysAgo(FeatureCatalogue.DaysSinceNotified),
            LocalDonors = (int)(optional(FeatureCatalogue.LocalDonors) ?? 0),
        };
    }

    private sealed record Block(DonorFacts[] Donors, int[] EdgeStart, int[] Recipients, double[] DistanceKm);
}
