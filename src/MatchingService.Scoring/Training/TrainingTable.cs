namespace MatchingService.Scoring.Training;

/// <summary>Past notifications: their features, row after row, and what came of each.</summary>
/// <param name="Labels">1 for action and 0 for none. Synthetic rows may hold the chance of action instead.</param>
/// <param name="Days">The date of each row, where there are dates.</param>
internal sealed record TrainingTable(
    IReadOnlyList<string> Features,
    float[] Values,
    float[] Labels,
    DateOnly[]? Days = null
)
{
    /// <summary>A key for each row's donor, where donors are known.</summary>
    public ulong[]? Donors { get; init; }

    public int Count => Labels.Length;

    public int Actions => Labels.Count(label => label == 1);

    public Span<float> Row(int row) => Values.AsSpan(row * Features.Count, Features.Count);

    public TrainingTable Take(int[] rows)
    {
        var taken = new TrainingTable(
            Features,
            new float[rows.Length * Features.Count],
            [.. rows.Select(row => Labels[row])],
            Days is null ? null : [.. rows.Select(row => Days[row])]
        )
        {
            Donors = Donors is null ? null : [.. rows.Select(row => Donors[row])],
        };
        for (var row = 0; row < rows.Length; row++)
        {
            Row(rows[row]).CopyTo(taken.Row(row));
        }

        return taken;
    }
}
