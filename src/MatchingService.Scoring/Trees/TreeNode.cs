namespace MatchingService.Scoring.Trees;

/// <summary>The comparisons of ONNX's tree operators, named as they are there.</summary>
internal enum Comparison
{
    Leq,
    Lt,
    Gte,
    Gt,
    Eq,
    Neq,
}

internal abstract record TreeNode(int LeafCount);

internal sealed record Leaf(float Value) : TreeNode(1);

/// <param name="Column">The position in a row of features.</param>
internal sealed record Split(
    int Column,
    Comparison Comparison,
    float Threshold,
    bool MissingIsTrue,
    TreeNode IfTrue,
    TreeNode IfFalse
) : TreeNode(IfTrue.LeafCount + IfFalse.LeafCount)
{
    /// <summary>The floats after which the answer can change.</summary>
    public float[] Cuts =>
        Comparison switch
        {
            Comparison.Leq or Comparison.Gt => [Threshold],
            Comparison.Lt or Comparison.Gte => [MathF.BitDecrement(Threshold)],
            _ => [MathF.BitDecrement(Threshold), Threshold],
        };

    public bool Holds(float value) =>
        (MissingIsTrue && float.IsNaN(value))
        || Comparison switch
        {
            Comparison.Leq => value <= Threshold,
            Comparison.Lt => value < Threshold,
            Comparison.Gte => value >= Threshold,
            Comparison.Gt => value > Threshold,
            Comparison.Eq => value == Threshold,
            _ => value != Threshold,
        };
}
