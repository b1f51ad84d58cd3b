using Google.Protobuf;
using Onnx;

namespace MatchingService.Scoring.Onnx;

/// <summary>A function of one column that is constant between cuts.</summary>
/// <param name="Values">One more than the cuts. A value on a cut takes the step below it.</param>
internal sealed record StepFunction(int Column, float[] Cuts, double[] Values, double IfMissing);

/// <summary>Writes the logistic of a sum of step functions as an ONNX tree ensemble.</summary>
internal sealed class StepFunctionFile
{
    private const string MlDomain = "ai.onnx.ml";

    private readonly List<Node> nodes = [];

    public static byte[] Write(IReadOnlyList<StepFunction> functions, double intercept, int columns)
    {
        var file = new StepFunctionFile();
        foreach (var (tree, function) in functions.Append(new(0, [], [intercept], intercept)).Index())
        {
            file.AddTree(tree, function);
        }

        return new ModelProto
        {
            IrVersion = 8,
            OpsetImport =
            {
                new OperatorSetIdProto { Version = 15 },
                new OperatorSetIdProto { Domain = MlDomain, Version = 2 },
            },
            Graph = new()
            {
                Name = "additive",
                Node = { file.Ensemble().Proto, OnnxNode.Unary("Sigmoid", "logOdds", "Probability").Proto },
                Input = { Tensor("Features", columns) },
                Output = { Tensor("Probability", 1) },
            },
        }.ToByteArray();
    }

    // Any number of rows, of this many floats.
    private static ValueInfoProto Tensor(string name, int columns)
    {
        var tensor = new TypeProto.Types.Tensor { ElemType = (int)TensorProto.Types.DataType.Float, Shape = new() };
        tensor.Shape.Dim.Add([new() { DimParam = "rows" }, new() { DimValue = columns }]);
        return new()
        {
            Name = name,
            Type = new() { TensorType = tensor },
        };
    }

    private OnnxNode Ensemble()
    {
        var leaves = nodes.FindAll(node => node.IsLeaf);
        return OnnxNode
            .Unary("TreeEnsembleRegressor", "Features", "logOdds", MlDomain)
            .With(
                new()
                {
                    Name = "n_targets",
                    Type = AttributeProto.Types.AttributeType.Int,
                    I = 1,
                }
            )
            .With("nodes_treeids", nodes.Select(node => node.Tree))
            .With("nodes_nodeids", nodes.Select(node => node.Id))
            .With("nodes_modes", nodes.Select(node => node.IsLeaf ? "LEAF" : "BRANCH_LEQ"))
            .With("nodes_featureids", nodes.Select(node => node.Column))
            .With("nodes_values", nodes.Select(node => node.IsLeaf ? 0 : node.Value))
            .With("nodes_truenodeids", nodes.Select(node => node.IsLeaf ? 0 : node.Id + 1))
            .With("nodes_falsenodeids", nodes.Select(node => node.IfFalse))
            .With("nodes_missing_value_tracks_true", new long[nodes.Count])
            .With("target_treeids", leaves.Select(leaf => leaf.Tree))
            .With("target_nodeids", leaves.Select(leaf => leaf.Id))
            .With("target_ids", new long[leaves.Count])
            .With("target_weights", leaves.Select(leaf => leaf.Value));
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
    private sealed record Node(long Tree, long Id, long Column, float Value, long IfFalse)
    {
        public bool IsLeaf => IfFalse == 0;
    }
}
