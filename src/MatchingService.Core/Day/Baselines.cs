using MatchingService.Core.Policies;

namespace MatchingService.Core.Day;

/// <summary>What <c>rand</c> and <c>max</c> would have had from one donor today, in expectation.</summary>
/// <param name="Attempt">Which try at the donor's turn this is, from 1. At 0 they would have had nothing.</param>
internal readonly record struct Baseline(short Attempt, double RandWeight, double MaxWeight)
{
    /// <summary>A retry is for a turn that is already owed, so it adds nothing to any recipient's share.</summary>
    public bool IsRetry => Attempt > 1;
}

/// <summary>The baselines of some donors, at [<see cref="DueDonor.BaselineGroup"/> × recipients + recipient].</summary>
internal sealed class Baselines(int groups, int recipients)
{
    public double[] Rand { get; } = new double[groups * recipients];
    public double[] Max { get; } = new double[groups * recipients];

    /// <summary>Adds a donor as if no cap could be reached.</summary>
    /// <param name="open">How many of the donor's recipients are open; at least one.</param>
    public Baseline Add(in DonorDay donor, int open, int group, short attempt)
    {
        var (best, ties) = donor.BestOpen();
        var randShare = 1.0 / open;
        var maxShare = best / ties;
        var randWeight = 0.0;
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (donor.IsOpen(edge))
            {
                var at = (group * recipients) + donor.Recipients[edge];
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
        for (var at = 0; at < Rand.Length; at++)
        {
            Rand[at] += block.Rand[at];
            Max[at] += block.Max[at];
        }
    }
}
