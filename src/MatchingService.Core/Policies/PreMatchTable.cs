namespace MatchingService.Core.Policies;

/// <summary>The chance that a donor who is available on a day is pre-matched to a recipient.</summary>
internal readonly record struct PreMatch(int Day, int Recipient, double Probability);

/// <summary>
/// All that the paper's planned policies need in order to play. A donor's chances on one day sum to at most 1.
/// </summary>
/// <param name="byDonor">
/// Each donor's pre-matches. Their order settles which draw picks which, so storage must keep it.
/// </param>
internal sealed class PreMatchTable(PreMatch[][] byDonor)
{
    public int DonorCount => byDonor.Length;

    /// <summary>The sum of all the chances.</summary>
    public double Total => byDonor.Sum(preMatches => preMatches.Sum(preMatch => preMatch.Probability));

    public ReadOnlySpan<PreMatch> Of(int donor) => byDonor[donor];
}
