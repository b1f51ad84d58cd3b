using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring.Trees;

/// <summary>
/// Reads the parallel lists of a TreeEnsembleClassifier or TreeEnsembleRegressor. ONNX Runtime has already accepted
/// the node. The standard is vague about two classes, so what is read here is always checked against the runtime.
/// </summary>
internal sealed class TreeOperator
{
    // Past this, testing every leaf of a tree costs as much as walking down it.
    private const int MostLeaves = 512;

    private readonly int[] columns;
    private readonly long[] featureIds,
        trueIds,
        falseIds,
        missingIsTrue;
    private readonly float[] thresholds;
    private readonly string[] modes;
    private readonly Dictionary<TreeNodeId, int> positions = [];
    private readonly Dictionary<TreeNodeId, float> leafValues = [];
    private int nodesLeft;

    private TreeOperator(OnnxNode node, int[] columns)
    {
        this.columns = columns;
        featureIds = node.Integers("nodes_featureids");
        trueIds = node.Integers("nodes_truenodeids");
        falseIds = node.Integers("nodes_falsenodeids");
        thresholds = node.Floats("nodes_values");
        modes = node.Texts("nodes_modes");
        missingIsTrue = node.Integers("nodes_missing_value_tracks_true");
        foreach (var (position, key) in node.TreeNodeIds("nodes").Index())
        {
            positions[key] = position;
        }
    }

    /// <param name="after">What the graph does to the operator's output.</param>
    public static TreeEnsemble? Read(OnnxNode node, int[] columns, int actionColumn, Link after)
    {
        var prefix = node.Operator == "TreeEnsembleClassifier" ? "class" : "target";
        var transform = node.Texts("post_transform").FirstOrDefault("NONE");
        var aggregate = node.Texts("aggregate_function").FirstOrDefault("SUM");
        if (
            node.CountOf("nodes_nodeids") > LeafMasks.MostNodes
            || node.Has("nodes_values_as_tensor")
            || node.Has($"{prefix}_weights_as_tensor")
            || node.Has("base_values_as_tensor")
            || transform is not ("NONE" or "LOGISTIC" or "SOFTMAX")
            || aggregate is not ("SUM" or "AVERAGE")
            || (transform != "NONE" && after != new Link(1, 0, Logistic: false))
            || actionColumn != 1
        )
        {
            return null;
        }

        // Most exporters vote for one class only. Where both get votes, the second is action, and a softmax compares
        // the two.
        var classes = node.Integers($"{prefix}_ids");
        var bothVote = classes.Distinct().Count() > 1;
        float Share(long voted) =>
            !bothVote || voted == 1 ? 1
            : transform == "SOFTMAX" ? -1
            : 0;

        var reader = new TreeOperator(node, columns);
        var voters = node.TreeNodeIds(prefix);
        foreach (var (leaf, voted, weight) in voters.Zip(classes, node.Floats($"{prefix}_weights")))
        {
            reader.leafValues[leaf] = reader.leafValues.GetValueOrDefault(leaf) + (Share(voted) * weight);
        }

        if (reader.ReadTrees() is not { } trees)
        {
            return null;
        }

        var start = node.Floats("base_values").LastOrDefault();
        var scale = aggregate == "AVERAGE" ? after.Scale / trees.Count : after.Scale;
        return new(trees, new Link(scale, after.Offset + (after.Scale * start), after.Logistic || transform != "NONE"));
    }

    private List<TreeNode>? ReadTrees()
    {
        var trees = new List<TreeNode>();
        foreach (var root in positions.OrderBy(node => node.Value).DistinctBy(node => node.Key.Tree))
        {
            nodesLeft = (2 * MostLeaves) - 1;
            if (ReadNode(root.Key) is not { } tree)
            {
                return null;
            }

            trees.Add(tree);
        }

        return trees;
    }

    private TreeNode? ReadNode(TreeNodeId key)
    {
        if (nodesLeft-- <= 0 || !positions.TryGetValue(key, out var at))
        {
            return null;
        }

        if (modes[at] == "LEAF")
        {
            return new Leaf(leafValues.GetValueOrDefault(key));
        }

        var isKnown = Enum.TryParse<Comparison>(modes[at].Replace("BRANCH_", ""), ignoreCase: true, out var comparison);
        if (!isKnown || featureIds[at] < 0 || featureIds[at] >= columns.Length)
        {
            return null;
        }

        var ifTrue = ReadNode(key with { Node = trueIds[at] });
        var ifFalse = ReadNode(key with { Node = falseIds[at] });
        if (ifTrue is null || ifFalse is null)
        {
            return null;
        }

        var missingGoesTrue = missingIsTrue.ElementAtOrDefault(at) == 1;
        return new Split(columns[featureIds[at]], comparison, thresholds[at], missingGoesTrue, ifTrue, ifFalse);
    }
}
