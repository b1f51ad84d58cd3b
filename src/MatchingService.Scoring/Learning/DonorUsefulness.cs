using MatchingService.Core.Supply.Need;
using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Learning;

/// <summary>What one more message to a donor adds, beyond the chance of action that the model gives it.</summary>
internal static class DonorUsefulness
{
    /// <summary>What each unanswered message leaves of the next one's worth.</summary>
    private const double LeftByEach = 0.9;

    private const double MostUnanswered = 8;
    private const double RecoveryHalfLifeDays = 60;

    /// <summary>An answer makes up for this many messages without one.</summary>
    private const int ForgivenByAnswer = 6;

    /// <summary>A history counts as if everyone had also given this often, and as this many years in all.</summary>
    private const double PriorDonations = 1.5,
        ScoredYears = 2.5;

    private const int PassedOverDays = 90;
    private const int NewDays = 90;
    private const float TicketsOfNewDonor = 20;
    private const double YearDays = 365;

    /// <param name="intervalDays">How long a donation bars the donor.</param>
    public static Usefulness UsefulnessOf(this in DonorFacts donor, int intervalDays)
    {
        var sinceAsked = donor.Day.DayNumber - donor.LastNotifiedOn?.DayNumber;
        var actions = donor.ActedAt?.Length ?? 0;
        var unanswered =
            donor.LastActionOn >= donor.LastNotifiedOn
                ? 0
                : Math.Clamp((donor.PastNotifications ?? 0) - (ForgivenByAnswer * actions), 1, MostUnanswered);
        var tiredness = sinceAsked is { } days ? unanswered * double.Exp2(-days / RecoveryHalfLifeDays) : 0;

        // A prompted donation takes the place of any that the donor would have made while it bars them.
        var unpromptedPerYear = (PriorDonations + donor.DonationScore()) / ScoredYears;
        var added = 1 / (1 + (unpromptedPerYear * intervalDays / YearDays));
        var tickets = sinceAsked switch
        {
            null => donor.Day.DayNumber - donor.JoinedOn?.DayNumber < NewDays ? TicketsOfNewDonor : 1,
            < PassedOverDays => 0,
            _ => (float)(sinceAsked / YearDays),
        };
        return new((float)(added * Math.Pow(LeftByEach, tiredness)), tickets);
    }
}
