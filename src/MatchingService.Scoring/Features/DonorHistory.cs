using MatchingService.Core.Learning;

namespace MatchingService.Scoring.Features;

/// <summary>What a donor's donations say of them.</summary>
internal static class DonorHistory
{
    private const float HalfLifeDays = 365;

    public static Familiarity FamiliarityWith(this in DonorFacts donor, string? recipientId) =>
        donor.UsualSite is null ? Familiarity.Unknown
        : donor.UsualSite == recipientId ? Familiarity.Usual
        : recipientId is not null && donor.GaveAt.AsSpan().Contains(recipientId) ? Familiarity.GaveHere
        : Familiarity.Strange;

    /// <summary>How lately and how often they gave, in one number.</summary>
    public static float DonationScore(this in DonorFacts donor)
    {
        var score = 0f;
        foreach (var date in donor.GaveOn ?? [])
        {
            score += Faded(date, donor.Day);
        }

        var isListedOnly = donor.GaveOn is not [.., var latest] || donor.LastDonatedOn > latest;
        return isListedOnly && donor.LastDonatedOn is { } listed ? score + Faded(listed, donor.Day) : score;
    }

    private static float Faded(DateOnly date, DateOnly day) =>
        float.Exp2(Math.Min(0, date.DayNumber - day.DayNumber) / HalfLifeDays);
}
