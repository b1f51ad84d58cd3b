using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;

namespace MatchingService.Engine.Runs;

/// <summary>What <c>rand</c> and <c>max</c> would have had from one donor today, in expectation.</summary>
/// <param name="Attempt">See <see cref="FailedTurns.RandAttempt"/>. At 0 they would have had nothing.</param>
internal readonly record struct Baseline(short Attempt, double RandWeight, double MaxWeight)
{
    /// <summary>A retry is for a turn that is already owed, so it adds nothing to any recipient's share.</summary>
    public bool IsRetry => Attempt > 1;

    /// <param name="open">How many of the donor's recipients are open; at least one.</param>
    public static Baseline Of(in DonorDay donor, int open, short attempt)
    {
        var randShare = 1.0 / open;
        var randWeight = 0.0;
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            randWeight += donor.IsOpen(edge) ? donor.Weights[edge] * randShare : 0;
        }

        return new Baseline(attempt, randWeight, donor.BestOpen().Weight);
    }
}

/// <summary>The baselines of some donors, added up at each <see cref="RegionDay.LedgerIndex"/>.</summary>
internal sealed class Baselines(int ledgerRows)
{
    public double[] Rand { get; } = new double[ledgerRows];
    public double[] Max { get; } = new double[ledgerRows];

    /// <param name="open">How many of the donor's recipients are open; at least one.</param>
    /// <param name="firstOfArm">The ledger index of the first recipient in the donor's arm.</param>
    public Baseline Add(in DonorDay donor, int open, int firstOfArm, short attempt)
    {
        var (best, ties) = donor.BestOpen();
        var randShare = 1.0 / open;
        var maxShare = best / ties;
        var randWeight = 0.0;
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (donor.IsOpen(edge))
            {
                var at = firstOfArm + donor.Recipients[edge];
                var weight = donor.Weights[edge];
                Rand[at] += weight * randShare;
                Max[at] += weight == best ? maxShare : 0;
                randWeight += weight * randShare;
            }
        }

        return new Baseline(attempt, randWeight, best);
    }

    public void Add(Baselines block)
    {
        for (var at = 0; at < ledgerRows; at++)
        {
            Rand[at] += block.Rand[at];
            Max[at] += block.Max[at];
        }
    }
}
