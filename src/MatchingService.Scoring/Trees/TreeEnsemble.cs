using System.Numerics;
using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring.Trees;

/// <summary>Turns the sum of the trees' leaves into a probability.</summary>
internal readonly record struct Link(float Scale, float Offset, bool Logistic)
{
    public Vector<float> Apply(Vector<float> sums)
    {
        var scores = (Scale * sums) + new Vector<float>(Offset);
        return Logistic ? Vector<float>.One / (Vector<float>.One + Vector.Exp(-scores)) : scores;
    }
}

/// <summary>A model that is nothing but trees on the raw features, a sum, and a link.</summary>
internal sealed record TreeEnsemble(IReadOnlyList<TreeNode> Trees, Link Link)
{
    private const int LongestChain = 32;

    /// <summary>
    /// Follows the graph back from the probability. Null if it meets anything else, such as a scaler or a network.
    /// </summary>
    public static TreeEnsemble? Read(OnnxFile file, RuntimeModel model)
    {
        var value = model.Output;
        var link = new Link(1, 0, Logistic: false);
        for (var step = 0; step < LongestChain && file.Producer(value) is { } node; step++)
        {
            if (node.Operator is "TreeEnsembleClassifier" or "TreeEnsembleRegressor")
            {
                return ColumnsOf(node.Inputs[0], file, model, 0) is { } columns
                    ? TreeOperator.Read(node, columns, model.ActionColumn, link)
                    : null;
            }

            if (Before(node, file, link) is not { } earlier)
            {
                return null;
            }

            value = node.Inputs[0];
            link = earlier;
        }

        return null;
    }

    /// <summary>The link as seen from the node's input, given the link as seen from its output.</summary>
    private static Link? Before(OnnxNode node, OnnxFile file, Link link) =>
        (node.Operator, node.Inputs is [_, var operand] ? file.Scalar(operand) : null) switch
        {
            _ when ChangesNothing(node) => link,
            ("Mul", { } factor) => link with { Scale = link.Scale * factor },
            ("Div", { } divisor) => link with { Scale = link.Scale / divisor },
            ("Add", { } term) => link with { Offset = link.Offset + (link.Scale * term) },
            ("Sigmoid", _) when link == new Link(1, 0, Logistic: false) => link with { Logistic = true },
            _ => null,
        };

    /// <summary>Which feature stands in each column of the value.</summary>
    private static int[]? ColumnsOf(string value, OnnxFile file, RuntimeModel model, int depth)
    {
        if (file.Producer(value) is not { } node)
        {
            return model.Inputs.FirstOrDefault(input => input.Name == value)?.Columns;
        }

        var joinsColumns =
            node.Operator == "FeatureVectorizer" || (node.Operator == "Concat" && node.Integers("axis") is [1] or [-1]);
        if (depth == LongestChain || !(joinsColumns || ChangesNothing(node)))
        {
            return null;
        }

        var parts = node.Inputs.Select(input => ColumnsOf(input, file, model, depth + 1)).ToList();
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }

    // Type 1 is float.
    private static bool ChangesNothing(OnnxNode node) =>
        node.Operator == "Identity" || (node.Operator == "Cast" && node.Integers("to") is [1]);
}
