namespace MatchingService.Scoring.Features;

/// <summary>The features that need the facts of both a donor and a recipient.</summary>
internal readonly record struct EdgeFeatures(float ActedHere, float Familiarity, float NoticeDays)
{
    public static EdgeFeatures Of(in DonorFacts donor, in RecipientFacts recipient) =>
        new(
            FeatureCatalogue.ActedHereOf(donor, recipient),
            FeatureCatalogue.FamiliarityOf(donor, recipient),
            FeatureCatalogue.NoticeDaysOf(donor, recipient)
        );
}
