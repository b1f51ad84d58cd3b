using MatchingService.Scoring.Features;
using MatchingService.Scoring.Tests.Onnx.Exports;
using MatchingService.Scoring.Trees;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests.Trees;

public class FastPathTests
{
    [Theory]
    [InlineData(1, 1, "distanceKm")]
    [InlineData(120, 32, "distanceKm")]
    [InlineData(70, 33, "distanceKm")]
    [InlineData(40, 64, "friendCount")]
    [InlineData(9, 300, "distanceKm")]
    public void Masks_agree_with_the_runtime_on_every_edge_with_missing_values_and_exact_thresholds(
        int trees,
        int leaves,
        string lastFeature
    )
    {
        var random = new Random(trees);
        string[] features = ["age", "recipientActionRate", "donor.loyalty", "recipient.beds", lastFeature];
        using var model = ScoringModel.Load(
            Regressor(
                Forest.Random(random, trees, leaves, 5),
                5,
                ("post_transform", "NONE"),
                ("base_values", new[] { 0.5f }),
                ("aggregate_function", "AVERAGE")
            ),
            features
        );
        float Known() =>
            random.Next(40) is var whole && random.Next(2) == 0 ? whole
            : random.Next(2) == 0 ? MathF.BitIncrement(whole)
            : MathF.BitDecrement(whole);
        float? Value() => random.Next(5) == 0 ? null : Known();
        string Json(string key) => Value() is { } value ? $$"""{"{{key}}": {{value:R}}}""" : null;

        var recipients = Enumerable
            .Range(0, 30)
            .Select(_ => new RecipientFacts { PastActionRate = Value(), AttributesJson = Json("beds") })
            .ToArray();
        var donors = Enumerable
            .Range(0, 900)
            .Select(_ => new DonorFacts
            {
                Age = Value(),
                FriendCount = Value(),
                AttributesJson = Json("loyalty"),
            })
            .ToArray();
        var count = 0;
        int[] starts = [0, .. donors.Select(_ => count += random.Next(12))];
        var targets = Enumerable.Range(0, count).Select(_ => random.Next(recipients.Length)).ToArray();
        var distances = targets.Select(_ => (double)Known()).ToArray();
        double[] Weights(LeafMasks path)
        {
            var weights = new double[count];
            new EdgeScorer(model, path, recipients).Score(donors, starts, targets, distances, weights);
            return weights;
        }

        var expected = Weights(null);
        Edges.AssertClose(expected, Weights(model.FastPath));
        Edges.AssertClose(expected, Weights(model.FastPath with { UseAvx512 = false }));
        Assert.Null(model.FastPathWarning);
    }

    [Theory]
    [InlineData("actedHere", "noticeDays", "distanceKm")]
    [InlineData("actedHere", "noticeDays", "pastActions")]
    [InlineData("actedHere", "pastActions", "distanceKm")]
    [InlineData("noticeDays", "pastActions", "distanceKm")]
    [InlineData("familiarity", "actedHere", "noticeDays")]
    [InlineData("familiarity", "pastActions", "distanceKm")]
    public void Masks_agree_with_the_stored_row_where_donors_have_acted_or_cannot_come_at_once(params string[] named)
    {
        var random = new Random(3);
        string[] features = [.. named, "age", "isEvent"];
        TreeNode Grow(int depth) =>
            depth == 0
                ? new Leaf(random.NextSingle())
                : new Split(
                    random.Next(5),
                    (Comparison)random.Next(6),
                    random.Next(random.Next(1, 8)),
                    random.Next(2) == 0,
                    Grow(depth - 1),
                    Grow(depth - 1)
                );
        var forest = new Forest([.. Enumerable.Range(0, 30).Select(_ => Grow(4))]);
        using var model = ScoringModel.Load(Regressor(forest, 5, ("aggregate_function", "AVERAGE")), features);
        var recipients = Enumerable
            .Range(0, 8)
            .Select(at => new RecipientFacts
            {
                Id = $"r{at}",
                IsEvent = at % 2 == 0,
                LeastNoticeDays = 1,
                OpenDates = (uint)random.Next(64),
            })
            .ToArray();
        var donors = Enumerable
            .Range(0, 300)
            .Select(at => new DonorFacts
            {
                Age = random.Next(8),
                ActedAt =
                    at % 5 == 0 ? null : [.. Enumerable.Range(0, random.Next(4)).Select(_ => $"r{random.Next(10)}")],
                UsualSite = at % 3 == 0 ? null : $"r{random.Next(10)}",
                GaveAt = at % 4 == 0 ? null : [null, $"r{random.Next(10)}", $"r{random.Next(10)}"],
                UnsuitedDates = at % 2 == 0 ? 0 : (uint)random.Next(64),
            })
            .ToArray();
        int[] starts = [.. Enumerable.Range(0, donors.Length + 1).Select(donor => donor * recipients.Length)];
        int[] targets = [.. Enumerable.Range(0, starts[^1]).Select(edge => edge % recipients.Length)];
        var distances = Array.ConvertAll(targets, _ => (double)random.Next(8));

        var rows = new float[targets.Length * features.Length];
        var stored = new float[FeatureCatalogue.Count];
        for (var edge = 0; edge < targets.Length; edge++)
        {
            FeatureCatalogue.Write(
                donors[edge / recipients.Length],
                recipients[targets[edge]],
                distances[edge],
                stored
            );
            model.Features.WriteStored(stored, null, null, rows.AsSpan(edge * features.Length));
        }

        var expected = new double[targets.Length];
        model.Predict(rows, expected);

        Assert.NotNull(model.FastPath);
        foreach (var path in new[] { null, model.FastPath, model.FastPath with { UseAvx512 = false } })
        {
            var weights = new double[targets.Length];
            new EdgeScorer(model, path, recipients).Score(donors, starts, targets, distances, weights);
            Edges.AssertClose(expected, weights);
        }

        Assert.Null(model.FastPathWarning);
    }

    [Fact]
    public void A_feature_with_hundreds_of_thresholds_finds_the_right_bin()
    {
        var steps = Enumerable
            .Range(0, 512)
            .Select(km => new Split(1, Comparison.Leq, km, MissingIsTrue: false, new Leaf(0), new Leaf(1 / 512f)));
        using var model = ScoringModel.Load(Regressor(new([.. steps])), AgeAndDistance);

        var weights = model.Weigh([
            .. Enumerable.Range(0, 513).Select(km => ((float?)null, (double)km)),
            (null, double.PositiveInfinity),
        ]);

        Assert.Equal([.. Enumerable.Range(0, 513).Select(km => km / 512.0), 1], weights);
        Assert.NotNull(model.FastPath);
    }

    [Fact]
    public void An_edge_has_exactly_one_weight_wherever_it_stands_in_a_block()
    {
        using var model = ScoringModel.Load(StarterModel.Bytes, StarterModel.Features);

        Assert.Equal(
            Enumerable.Repeat(model.Weigh((44, 2.5))[0], 37),
            model.Weigh([.. Enumerable.Repeat(((float?)44, 2.5), 37)])
        );
    }

    [Fact]
    public void After_a_disagreement_in_a_run_the_runtime_scores_and_the_model_warns()
    {
        using var model = ScoringModel.Load(All["regressor"], AgeAndDistance);
        using var other = ScoringModel.Load(Regressor(Forest.Of(Young, Near, Far + 0.0001f)), AgeAndDistance);

        var weights = new EdgeScorer(model, other.FastPath, [new()]).Weigh((50, 1), (50, 9));

        Edges.AssertClose([Near, Far], weights);
        Assert.Contains("0.0501 where ONNX Runtime gave 0.05", model.FastPathWarning);
        Assert.Null(model.FastPath);
    }

    [Fact]
    public void A_disagreement_at_load_leaves_the_model_to_the_runtime()
    {
        // The fast path cancels the two terms exactly. The runtime adds them in turn, which rounds the score to
        // eighths.
        var file = Model(
            Input("X", Float, -1, 2),
            Node(
                "TreeEnsembleRegressor",
                "X",
                "sum",
                [.. Forest.Of(Young, Near, Far).Attributes("target"), ("n_targets", 1)]
            ),
            Constant("up", 1 << 20),
            Constant("down", -1 << 20),
            Node("Add", "sum,up", "raised"),
            Node("Add", "raised,down", "Y"),
            Output("Y", Float, -1, 1)
        );
        using var model = ScoringModel.Load(file, AgeAndDistance);

        Assert.NotNull(model.FastPathWarning);
        Assert.Equal([0.125], model.Weigh((50, 1)));
    }

    [Fact]
    public void Trees_too_large_for_masks_are_left_to_the_runtime()
    {
        var forest = Forest.Random(new Random(2), trees: 8, leaves: 600, columns: 2);
        using var model = ScoringModel.Load(
            Regressor(forest, 2, ("base_values", new[] { 0.5f }), ("aggregate_function", "AVERAGE")),
            AgeAndDistance
        );

        Assert.Null(model.FastPath);
        Assert.Null(model.FastPathWarning);
        Assert.InRange(model.Weigh((20, 1))[0], 0.3, 0.7);
    }

    [Fact]
    public void Threads_that_share_a_scorer_get_the_weights_of_one_thread()
    {
        using var model = ScoringModel.Load(StarterModel.Bytes, StarterModel.Features);
        var scorer = model.For([new()]);
        double[] Block(int block) =>
            scorer.Weigh([.. Enumerable.Range(0, 500).Select(edge => ((float?)(18 + block), edge / 30.0))]);

        Assert.Equal(
            Enumerable.Range(0, 40).Select(Block),
            Enumerable.Range(0, 40).AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(Block)
        );
    }
}
