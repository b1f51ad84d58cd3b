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
    /// <summary>One distance an edge; null where they are not kept.</summary>
    public double[]? EdgeDistancesKm { get; init; }

    public int RecipientCount => recipientCount;

    public int DonorCount => edgeStart.Length - 1;

    public int EdgeCount => edgeStart[^1];

    public bool WeightsVaryByDay => weightDays > 1;

    /// <summary>The graph of these donors, whose weights are the same on every day.</summary>
    public static DonationGraph Of(int recipientCount, IReadOnlyList<DonorEdges> donors)
    {
        var starts = new int[donors.Count + 1];
        for (var donor = 0; donor < donors.Count; donor++)
        {
            starts[donor + 1] = starts[donor] + donors[donor].Recipients.Length;
        }

        var recipients = new int[starts[^1]];
        var edgeWeights = new double[starts[^1]];
        var distancesKm = donors.All(donor => donor.DistancesKm.Length == donor.Recipients.Length)
            ? new double[starts[^1]]
            : null;
        for (var donor = 0; donor < donors.Count; donor++)
        {
            if (distancesKm is not null)
            {
                donors[donor].DistancesKm.CopyTo(distancesKm.AsMemory(starts[donor]));
            }

            donors[donor].Recipients.CopyTo(recipients.AsMemory(starts[donor]));
            donors[donor].Weights.CopyTo(edgeWeights.AsMemory(starts[donor]));
        }

        return new DonationGraph(recipientCount, starts, recipients, edgeWeights) { EdgeDistancesKm = distancesKm };
    }

    /// <summary>The same graph, whose day 0 is one of this one's days.</summary>
    public DonationGraph From(int day) =>
        WeightsVaryByDay
            ? new(recipientCount, edgeStart, edgeRecipient, weights[(day * EdgeCount)..], weightDays - day)
            {
                EdgeDistancesKm = EdgeDistancesKm,
            }
            : this;

    /// <summary>The same graph without its distances, whose donors are these in turn.</summary>
    public DonationGraph InOrder(int[] donors)
    {
        var starts = new int[donors.Length + 1];
        var recipients = new int[donors.Sum(Degree)];
        var edgeWeights = new double[weightDays * recipients.Length];
        for (var place = 0; place < donors.Length; place++)
        {
            starts[place + 1] = starts[place] + Degree(donors[place]);
            Recipients(donors[place]).CopyTo(recipients.AsSpan(starts[place]));
            for (var day = 0; day < weightDays; day++)
            {
                Weights(donors[place], day).CopyTo(edgeWeights.AsSpan((day * recipients.Length) + starts[place]));
            }
        }

        return new DonationGraph(recipientCount, starts, recipients, edgeWeights, weightDays);
    }

    public int Degree(int donor) => edgeStart[donor + 1] - edgeStart[donor];

    public ReadOnlySpan<int> Recipients(int donor) => edgeRecipient.AsSpan(edgeStart[donor], Degree(donor));

    /// <summary>The same edges, for a caller that keeps them.</summary>
    public DonorEdges EdgesOf(int donor, int day) =>
        new(
            edgeRecipient.AsMemory(edgeStart[donor], Degree(donor)),
            weights.AsMemory((WeightsVaryByDay ? day * EdgeCount : 0) + edgeStart[donor], Degree(donor)),
            EdgeDistancesKm?.AsMemory(edgeStart[donor], Degree(donor)) ?? default
        );

    public ReadOnlySpan<double> Weights(int donor, int day) =>
        weights.AsSpan((WeightsVaryByDay ? day * EdgeCount : 0) + edgeStart[donor], Degree(donor));
}

/// <summary>One donor's scored edges.</summary>
/// <param name="DistancesKm">Empty where the caller keeps no distances.</param>
internal readonly record struct DonorEdges(
    ReadOnlyMemory<int> Recipients,
    ReadOnlyMemory<double> Weights,
    ReadOnlyMemory<double> DistancesKm = default
)
{
    /// <summary>A copy that does not keep the rest of its graph in memory.</summary>
    public DonorEdges Detached() => new(Recipients.ToArray(), Weights.ToArray(), DistancesKm.ToArray());
}
