namespace MatchingService.Scoring.Onnx;

/// <summary>
/// The operators that ONNX Runtime does not score as the ONNX specification says. Where the meaning is clear, an
/// operator is rewritten into an equal form that the runtime scores rightly. Where it is not, it has a defect.
/// </summary>
internal static class RuntimeDepartures
{
    private const string Transform = "post_transform",
        Biases = "base_values",
        MissingIsTrue = "nodes_missing_value_tracks_true";

    // The TreeEnsemble operator gives its transform and its comparisons as numbers.
    private const int NumberedNotEqual = 5;
    private static readonly string[] NumberedTransforms = ["NONE", "SOFTMAX", "LOGISTIC", "SOFTMAX_ZERO", "PROBIT"];

    /// <summary>Why the operator cannot be scored rightly; null if it can.</summary>
    public static string? DefectOf(OnnxNode node) =>
        TransformDefect(node)
        ?? node.Operator switch
        {
            "TreeEnsembleClassifier" => VotesDefect(node),
            "TreeEnsembleRegressor" => TargetBiasesDefect(node),
            "TreeEnsemble" => NumberedComparisonDefect(node),
            _ => null,
        };

    /// <summary>The operators that take this one's place: itself alone, if the runtime scores it rightly.</summary>
    public static OnnxNode[] Correct(OnnxNode node)
    {
        if (DefectOf(node) is not null)
        {
            return [node];
        }

        return node.Operator switch
        {
            "TreeEnsembleClassifier" => [WithOneBias(WithoutNotEqual(node))],
            "TreeEnsembleRegressor" => WithTransformApart(WithoutNotEqual(node)),
            "TreeEnsemble" or "LinearRegressor" or "SVMRegressor" => WithTransformApart(node),

            _ => [node],
        };
    }

    private static string TransformOf(OnnxNode node) =>
        node.Integers(Transform) is [var number and >= 0 and <= 4]
            ? NumberedTransforms[number]
            : node.Texts(Transform).FirstOrDefault("NONE");

    private static long[] VotingClasses(OnnxNode node) => [.. node.Integers("class_ids").Distinct()];

    private static long TargetCount(OnnxNode node) =>
        node.Integers("n_targets").Concat(node.Integers("targets")).FirstOrDefault(1);

    private static bool HasOneScore(OnnxNode node) =>
        node.Operator switch
        {
            "TreeEnsembleRegressor" or "TreeEnsemble" or "LinearRegressor" or "SVMRegressor" => TargetCount(node) == 1,
            "TreeEnsembleClassifier" => VotingClasses(node) is [0]
                || (VotingClasses(node) is [1] && node.Reals(Biases).Length > 0),
            "LinearClassifier" => node.Floats("intercepts").Length == 1,
            _ => false,
        };

    private static string? TransformDefect(OnnxNode node)
    {
        var transform = TransformOf(node);
        if (transform == "PROBIT")
        {
            return $"The model's {node.Operator} has post_transform=PROBIT, which gives a z-score and no probability.";
        }

        if (transform is "SOFTMAX" or "SOFTMAX_ZERO" && HasOneScore(node))
        {
            return $"The model's {node.Operator} has post_transform={transform} on a single score, "
                + "where it has no clear meaning. Export it with LOGISTIC.";
        }

        if (node.Operator == "SVMClassifier" && transform != "NONE" && !node.Has("prob_a"))
        {
            return $"The model's SVMClassifier has post_transform={transform} and no prob_a, "
                + "so ONNX Runtime gives no probability. In scikit-learn, train with probability=True.";
        }

        return null;
    }

    private static string? VotesDefect(OnnxNode node)
    {
        var biases = node.Reals(Biases);
        var voting = VotingClasses(node);
        if (voting is [0] && biases is [var first, var second] && first != second)
        {
            return "The model has votes for one class and two different base_values, so it is not clear which one "
                + "applies, and ONNX Runtime ignores the votes. Export it with one base value.";
        }

        if (voting.Length == 2 && biases.Length > 0)
        {
            return "The model has votes for both of its classes and base_values, which ONNX Runtime adds to the "
                + "wrong class. In CatBoost, train with boost_from_average=False.";
        }

        if (biases.Length > 2)
        {
            return $"The model has {biases.Length} base_values, and may have only two classes.";
        }

        if (voting.Length == 2 && !AlwaysVotesForSecondClass(node))
        {
            return "Some of the model's leaves have no vote for the second class, and there ONNX Runtime takes the "
                + "first class's votes for it. Export a vote for both classes at every leaf.";
        }

        return null;
    }

    // One tree with such a vote at every leaf is enough, since each row reaches a leaf of each tree.
    private static bool AlwaysVotesForSecondClass(OnnxNode node)
    {
        var voters = node.TreeNodeIds("class")
            .Zip(node.Integers("class_ids"))
            .Where(vote => vote.Second == 1)
            .Select(vote => vote.First)
            .ToHashSet();
        var leaves = node.TreeNodeIds("nodes")
            .Zip(node.Texts("nodes_modes"))
            .Where(entry => entry.Second == "LEAF")
            .Select(entry => entry.First);
        return leaves.GroupBy(leaf => leaf.Tree).Any(tree => tree.All(voters.Contains));
    }

    private static string? TargetBiasesDefect(OnnxNode node)
    {
        var count = node.Reals(Biases).Length;
        return count == 0 || count == TargetCount(node)
            ? null
            : $"The model has {count} base_values for {TargetCount(node)} targets, so ONNX Runtime ignores them.";
    }

    private static string? NumberedComparisonDefect(OnnxNode node)
    {
        var missingIsTrue = node.Integers(MissingIsTrue);
        var isMisrouted = node.Bytes("nodes_modes")
            .Where((mode, at) => mode == NumberedNotEqual && missingIsTrue.ElementAtOrDefault(at) == 0)
            .Any();
        return isMisrouted
            ? "The model's TreeEnsemble has a BRANCH_NEQ, at which ONNX Runtime sends a missing value the wrong way. "
                + "Export it with BRANCH_EQ."
            : null;
    }

    // The runtime leaves out LOGISTIC where a regressor has one target. Where the transform is a number, it also takes
    // SOFTMAX and LOGISTIC for each other.
    private static OnnxNode[] WithTransformApart(OnnxNode node)
    {
        var apart = TransformOf(node) switch
        {
            "LOGISTIC" => "Sigmoid",
            "SOFTMAX" when node.Operator == "TreeEnsemble" => "Softmax",
            _ => null,
        };
        if (apart is null || node.Outputs is not [var output])
        {
            return [node];
        }

        var score = $"{output} before post_transform";
        return [node.Without(Transform).WithOutput(score), OnnxNode.Unary(apart, score, output)];
    }

    // Where one class votes, the runtime is right only if that is class 0 and there is at most one bias.
    private static OnnxNode WithOneBias(OnnxNode node)
    {
        var biases = node.Reals(Biases);
        if (VotingClasses(node) is not [var voting] || biases.Length == 0 || (voting == 0 && biases.Length == 1))
        {
            return node;
        }

        return node.Without($"{Biases}_as_tensor")
            .With(Biases, [(float)biases[^1]])
            .With("class_ids", new long[node.Integers("class_ids").Length]);
    }

    // NaN differs from every threshold, so the runtime takes the true branch whatever the node says of missing values.
    // BRANCH_EQ with its branches swapped is the same split, and there the runtime obeys.
    private static OnnxNode WithoutNotEqual(OnnxNode node)
    {
        var modes = node.Texts("nodes_modes");
        var ifTrue = node.Integers("nodes_truenodeids");
        var ifFalse = node.Integers("nodes_falsenodeids");
        var missingIsTrue = node.Integers(MissingIsTrue);
        Array.Resize(ref missingIsTrue, modes.Length);
        var misrouted = Enumerable
            .Range(0, modes.Length)
            .Where(at => modes[at] == "BRANCH_NEQ" && missingIsTrue[at] == 0)
            .ToList();
        if (misrouted.Count == 0 || ifTrue.Length != modes.Length || ifFalse.Length != modes.Length)
        {
            return node;
        }

        foreach (var at in misrouted)
        {
            modes[at] = "BRANCH_EQ";
            missingIsTrue[at] = 1;
            (ifTrue[at], ifFalse[at]) = (ifFalse[at], ifTrue[at]);
        }

        return node.With("nodes_modes", modes)
            .With(MissingIsTrue, missingIsTrue)
            .With("nodes_truenodeids", ifTrue)
            .With("nodes_falsenodeids", ifFalse);
    }
}
