namespace MatchingService.Core.Graphs;

/// <summary>The donor–recipient edges and their weights, as flat arrays grouped by donor.</summary>
/// <param name="edgeStart">Donor u owns edges edgeStart[u] up to, not including, edgeStart[u + 1].</param>
/// <param name="weights">One weight an edge, or with <paramref name="weightDays"/> one such block for each day.</param>
internal sealed class DonationGraph(
    int recipientCount,
    int[] edgeStart,
    int[] edgeRecipient,
    double[] weights,
    int weightDays = 1
)
{
    public int RecipientCount => recipientCount;

    public int DonorCount => edgeStart.Length - 1;

    public int EdgeCount => edgeStart[^1];

    public bool WeightsVaryByDay => weightDays > 1;

    public int FirstEdge(int donor) => edgeStart[donor];

    public int Degree(int donor) => edgeStart[donor + 1] - edgeStart[donor];

    public ReadOnlySpan<int> Recipients(int donor) => edgeRecipient.AsSpan(edgeStart[donor], Degree(donor));

    public ReadOnlySpan<double> Weights(int donor, int day) =>
        weights.AsSpan((WeightsVaryByDay ? day * EdgeCount : 0) + edgeStart[donor], Degree(donor));
}
