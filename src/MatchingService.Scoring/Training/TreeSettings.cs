namespace MatchingService.Scoring.Training;

/// <summary>The settings of one LightGBM fit.</summary>
/// <param name="Trees">How many trees are grown.</param>
/// <param name="Depth">The greatest depth of a tree.</param>
/// <param name="Leaves">The most leaves of a tree.</param>
/// <param name="LearningRate">How far each tree moves the score.</param>
/// <param name="MinLeafRows">The fewest rows in a leaf.</param>
internal sealed record TreeSettings(int Trees, int Depth, int Leaves, double LearningRate, int MinLeafRows)
{
    /// <summary>Section 2.2 of the paper. It gives no leaf size, so that one is LightGBM's default.</summary>
    public static TreeSettings Paper { get; } =
        new(Trees: 120, Depth: 5, Leaves: 120, LearningRate: 0.1, MinLeafRows: 20);

    /// <summary>The model of smooth curves. The sizes are the most that it stores.</summary>
    public static TreeSettings Smooth { get; } =
        new(
            Trees: AdditiveModel.MostFeatures + 1,
            Depth: 6,
            Leaves: Curve.MostSteps + 1,
            LearningRate: 1,
            MinLeafRows: 0
        )
        {
            Additive = true,
        };

    /// <summary>True where the model is not boosted, but adds one smooth curve for each feature.</summary>
    public bool Additive { get; init; }
}
