namespace MatchingService.Scoring;

internal sealed class EdgeScorer(ScoringModel model, IReadOnlyList<RecipientFacts> recipients)
{
    public void Score(
        ReadOnlySpan<DonorFacts> donors, ReadOnlySpan<int> edgeStart, ReadOnlySpan<int> edgeRecipient, ReadOnlySpan<double> distanceKm, Span<double> weights)
    {
        var features = model.Features;
        var rows = new float[edgeStart[donors.Length] * features.Count];
        for (var donor = 0; donor < donors.Length; donor++)
        {
            for (var edge = edgeStart[donor]; edge < edgeStart[donor + 1]; edge++)
            {
                var row = rows.AsSpan(edge * features.Count, features.Count);
                features.Write(donors[donor], row);
                features.Write(recipients[edgeRecipient[edge]], row);
                if (features.DistanceColumn >= 0)
                {
                    row[features.DistanceColumn] = (float)distanceKm[edge];
                }
            }
        }

        model.Predict(rows, weights[..edgeStart[donors.Length]]);
    }
}
