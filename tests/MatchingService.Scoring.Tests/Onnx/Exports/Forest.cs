using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring.Tests.Onnx.Exports;

/// <summary>Trees to put in an ONNX file.</summary>
internal sealed record Forest(params TreeNode[] Trees)
{
    /// <summary>
    /// Over age and distanceKm: one value for the young or of unknown age, else one within 3 km and one beyond.
    /// </summary>
    public static Forest Of(float young, float near, float far, Comparison comparison = Comparison.Leq)
    {
        Split Below(int column, float threshold, TreeNode low, TreeNode high) =>
            comparison is Comparison.Leq or Comparison.Lt
                ? new(column, comparison, threshold, MissingIsTrue: true, low, high)
                : new(column, comparison, threshold, MissingIsTrue: false, high, low);
        return new(Below(0, 30, new Leaf(young), Below(1, 3, new Leaf(near), new Leaf(far))));
    }

    /// <summary>Thresholds are whole numbers below 40, so whole inputs often lie exactly on one.</summary>
    public static Forest Random(Random random, int trees, int leaves, int columns)
    {
        TreeNode Grow(int size)
        {
            var left = random.Next(1, Math.Max(size, 1));
            return size == 1
                ? new Leaf((random.NextSingle() - 0.5f) / MathF.Sqrt(trees))
                : new Split(
                    random.Next(columns),
                    (Comparison)random.Next(6),
                    random.Next(40),
                    random.Next(2) == 0,
                    Grow(left),
                    Grow(size - left)
                );
        }

        return new([
            .. Enumerable.Range(0, trees).Select(_ => Grow(random.Next(2) == 0 ? leaves : random.Next(1, leaves + 1))),
        ]);
    }

    /// <param name="prefix">"class" for a classifier and "target" for a regressor.</param>
    /// <param name="votes">A leaf's weight for each class. By default its value, for class 0.</param>
    public (string, object)[] Attributes(string prefix, Func<float, float[]> votes = null)
    {
        var nodes = Trees
            .Index()
            .SelectMany(tree =>
                Flatten(tree.Item, 0).Select(node => (Tree: tree.Index, node.Id, node.Node, Split: node.Node as Split))
            )
            .ToList();
        var weights = nodes
            .Where(node => node.Split is null)
            .SelectMany(leaf =>
                (votes ?? (value => [value]))(((Leaf)leaf.Node).Value)
                    .Select((weight, at) => (leaf.Tree, leaf.Id, Class: at, weight))
            )
            .ToList();
        return
        [
            ("nodes_treeids", nodes.Select(node => node.Tree)),
            ("nodes_nodeids", nodes.Select(node => node.Id)),
            ("nodes_featureids", nodes.Select(node => node.Split?.Column ?? 0)),
            ("nodes_values", nodes.Select(node => node.Split?.Threshold ?? 0)),
            (
                "nodes_modes",
                nodes.Select(node => node.Split is null ? "LEAF" : $"BRANCH_{node.Split.Comparison}".ToUpperInvariant())
            ),
            ("nodes_truenodeids", nodes.Select(node => node.Split is null ? 0 : node.Id + 1)),
            (
                "nodes_falsenodeids",
                nodes.Select(node => node.Split is null ? 0 : node.Id + (2 * node.Split.IfTrue.LeafCount))
            ),
            ("nodes_missing_value_tracks_true", nodes.Select(node => node.Split?.MissingIsTrue == true ? 1 : 0)),
            ($"{prefix}_treeids", weights.Select(vote => vote.Tree)),
            ($"{prefix}_nodeids", weights.Select(vote => vote.Id)),
            ($"{prefix}_ids", weights.Select(vote => vote.Class)),
            ($"{prefix}_weights", weights.Select(vote => vote.weight)),
        ];
    }

    private static IEnumerable<(int Id, TreeNode Node)> Flatten(TreeNode node, int id) =>
        node is Split split
            ?
            [
                (id, node),
                .. Flatten(split.IfTrue, id + 1),
                .. Flatten(split.IfFalse, id + (2 * split.IfTrue.LeafCount)),
            ]
            : [(id, node)];
}
