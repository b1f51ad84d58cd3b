using MatchingService.Core.Policies;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MathNet.Numerics.Distributions;

namespace MatchingService.Engine.Reporting;

/// <summary>The fairness that policies aim for. At most one of the two is set.</summary>
internal sealed record FairnessTarget(double? Proportionality, double? Floor)
{
    /// <summary>The chance that luck alone takes any recipient past one end of its interval.</summary>
    private const double FalseAlarmRate = 0.01;

    /// <summary>Days and arms that played different policies are held only to what all of them aim for.</summary>
    public static FairnessTarget Of(IReadOnlyCollection<PolicyChoice> played)
    {
        double? Weakest(FairnessMode mode) =>
            played.All(policy => ModeOf(policy) == mode) ? played.Min(policy => policy.Gamma) : null;
        return new(Weakest(FairnessMode.Proportional), Weakest(FairnessMode.Floor));
    }

    /// <summary>
    /// How far under the target fairness is when each recipient gets the benefit of the doubt; null with no target.
    /// The least of many small counts is low under any policy, so the plain figure would always be under it.
    /// </summary>
    public double? Shortfall(IReadOnlyList<Balance> recipients)
    {
        var owed = recipients.Where(recipient => recipient.Owed > 0).ToList();
        if ((Proportionality ?? Floor) is not { } target || owed.Count == 0)
        {
            return null;
        }

        var meanWeight = MeanWeight(
            owed.Sum(recipient => recipient.Weight),
            owed.Sum(recipient => recipient.Notifications)
        );
        var deviations = Normal.InvCDF(0, 1, 1 - (FalseAlarmRate / owed.Count));
        var least = double.PositiveInfinity;
        var greatest = owed.TrueForAll(recipient => recipient.IsDrive) ? 1 : 0.0;
        foreach (var recipient in owed)
        {
            // The score interval of a Poisson count, scaled: with weights near w, Y / m has a variance of w / m times
            // its mean.
            var weight = Math.Max(meanWeight, MeanWeight(recipient.Weight, recipient.Notifications));
            var normalized = recipient.Weight / recipient.Owed;
            var spread = deviations * deviations * weight / recipient.Owed;
            var centre = normalized + (spread / 2);
            var half = Math.Sqrt(spread * (normalized + (spread / 4)));
            least = Math.Min(least, centre + half);
            greatest = recipient.IsDrive ? greatest : Math.Max(greatest, centre - half);
        }

        var atBest =
            Floor is not null ? least
            : greatest > least ? least / greatest
            : 1;
        return Math.Max(0, target - atBest);
    }

    private static double MeanWeight(double weight, long notifications) => weight / Math.Max(1, notifications);

    private static FairnessMode? ModeOf(PolicyChoice policy) =>
        policy.Name switch
        {
            PolicyName.Rand or PolicyName.Max or PolicyName.Usual => null,
            PolicyName.RandMax => FairnessMode.Floor,
            _ => policy.ToSpec().Fairness,
        };
}
