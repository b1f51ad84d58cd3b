using System.Runtime.InteropServices;

namespace MatchingService.Scoring.Onnx;

/// <summary>A function of one column that is constant between cuts.</summary>
/// <param name="Values">One more than the cuts. A value on a cut takes the step below it.</param>
internal sealed record StepFunction(int Column, float[] Cuts, double[] Values, double IfMissing);

/// <summary>
/// Writes the logistic of a sum of step functions as an ONNX tree ensemble. The numbers are those of the fields in
/// onnx.proto.
/// </summary>
internal sealed class StepFunctionFile
{
    private const string MlDomain = "ai.onnx.ml";
    private const int FloatTensor = 1;

    private readonly List<Node> nodes = [];

    public static byte[] Write(IReadOnlyList<StepFunction> functions, double intercept, int columns)
    {
        var file = new StepFunctionFile();
        foreach (var (tree, function) in functions.Append(new(0, [], [intercept], intercept)).Index())
        {
            file.AddTree(tree, function);
        }

        byte[] sigmoid = [.. Text(1, "logOdds"), .. Text(2, "Probability"), .. Text(4, "Sigmoid")];
        var graph = Message(
            7,
            Message(1, file.Ensemble()),
            Message(1, sigmoid),
            Text(2, "additive"),
            Tensor(11, "Features", columns),
            Tensor(12, "Probability", 1)
        );
        return
        [
            .. Number(1, 8),
            .. Message(8, Number(2, 15)),
            .. Message(8, Text(1, MlDomain), Number(2, 2)),
            .. graph,
        ];
    }

    private static byte[] Number(int field, long value) => ProtoMessage.Encode(field, value);

    private static byte[] Text(int field, string text) => ProtoMessage.Encode(field, text);

    private static byte[] Message(int field, params byte[][] parts) =>
        ProtoMessage.Encode(field, [.. parts.SelectMany(part => part)]);

    // Any number of rows, of this many floats.
    private static byte[] Tensor(int field, string name, int columns)
    {
        var shape = Message(2, Message(1, Text(2, "rows")), Message(1, Number(1, columns)));
        return Message(field, Text(1, name), Message(2, Message(1, Number(1, FloatTensor), shape)));
    }

    private static byte[] Attribute(string name, IEnumerable<int> values) =>
        Message(5, [Text(1, name), Number(20, 7), .. values.Select(value => Number(8, value))]);

    private static byte[] Attribute(string name, IEnumerable<string> values) =>
        Message(5, [Text(1, name), Number(20, 8), .. values.Select(value => Text(9, value))]);

    private static byte[] Attribute(string name, IEnumerable<float> values) =>
        Message(
            5,
            Text(1, name),
            Number(20, 6),
            ProtoMessage.Encode(7, MemoryMarshal.AsBytes(values.ToArray().AsSpan()))
        );

    private byte[] Ensemble()
    {
        var leaves = nodes.FindAll(node => node.IsLeaf);
        return
        [
            .. Text(1, "Features"),
            .. Text(2, "logOdds"),
            .. Text(4, "TreeEnsembleRegressor"),
            .. Text(7, MlDomain),
            .. Message(5, Text(1, "n_targets"), Number(20, 2), Number(3, 1)),
            .. Attribute("nodes_treeids", nodes.Select(node => node.Tree)),
            .. Attribute("nodes_nodeids", nodes.Select(node => node.Id)),
            .. Attribute("nodes_modes", nodes.Select(node => node.IsLeaf ? "LEAF" : "BRANCH_LEQ")),
            .. Attribute("nodes_featureids", nodes.Select(node => node.Column)),
            .. Attribute("nodes_values", nodes.Select(node => node.IsLeaf ? 0 : node.Value)),
            .. Attribute("nodes_truenodeids", nodes.Select(node => node.IsLeaf ? 0 : node.Id + 1)),
            .. Attribute("nodes_falsenodeids", nodes.Select(node => node.IfFalse)),
            .. Attribute("nodes_missing_value_tracks_true", nodes.Select(_ => 0)),
            .. Attribute("target_treeids", leaves.Select(leaf => leaf.Tree)),
            .. Attribute("target_nodeids", leaves.Select(leaf => leaf.Id)),
            .. Attribute("target_ids", leaves.Select(_ => 0)),
            .. Attribute("target_weights", leaves.Select(leaf => leaf.Value)),
        ];
    }

    // A missing value fails every test, so it ends in one more step past the greatest float.
    private void AddTree(int tree, StepFunction function)
    {
        float[] cuts = [.. function.Cuts, float.MaxValue];
        double[] values = [.. function.Values, function.IfMissing];
        var root = nodes.Count;

        void AddSteps(int first, int count)
        {
            var id = nodes.Count - root;
            if (count == 1)
            {
                nodes.Add(new(tree, id, Column: 0, (float)values[first], IfFalse: 0));
                return;
            }

            // A subtree of n leaves has 2n − 1 nodes.
            var below = count / 2;
            nodes.Add(new(tree, id, function.Column, cuts[first + below - 1], IfFalse: id + (2 * below)));
            AddSteps(first, below);
            AddSteps(first + below, count - below);
        }

        AddSteps(0, values.Length);
    }

    /// <param name="Value">A branch's threshold, or a leaf's vote.</param>
    private sealed record Node(int Tree, int Id, int Column, float Value, int IfFalse)
    {
        public bool IsLeaf => IfFalse == 0;
    }
}
