namespace MatchingService.Core.Supply.Need;

/// <summary>
/// Divides one product's donors among its recipients, so that the most useful of them would give each its fair share.
/// A donor goes to the recipient with the greatest price × weight, and prices move only as far as γ demands.
/// </summary>
/// <remarks>
/// A policy can meet γ only by sending donors to their second choice. Asking the quiet sites' own donors costs far less.
/// </remarks>
internal sealed class Districts
{
    /// <summary>The share of the donors that prices are fitted to: about those who will be asked in the next days.</summary>
    private const double Depth = 0.15;

    private const int Rounds = 24;
    private const int ThresholdSample = 2_000;
    private const double FirstStep = 0.15;
    private const double MostLogPrice = 4;

    private readonly PoolEntry[] entries;
    private readonly FairnessTerms terms;
    private readonly double[] owed;
    private readonly float[] prices;
    private readonly int[] chosen;
    private readonly float[] scores;

    /// <param name="entries">In an order that depends on nothing but the donors.</param>
    public Districts(PoolEntry[] entries, FairnessTerms terms, int recipients)
    {
        (this.entries, this.terms) = (entries, terms);
        (owed, prices) = (new double[recipients], [.. Enumerable.Repeat(1f, recipients)]);
        (chosen, scores) = (new int[entries.Length], new float[entries.Length]);
        foreach (var entry in entries)
        {
            foreach (var (recipient, weight) in entry.Options)
            {
                owed[recipient] += Depth * weight / entry.Options.Length * terms.Claims[recipient];
            }
        }

        var steps = new double[recipients];
        var received = Play();
        for (var round = 0; round < Rounds && terms.Gamma > 0; round++)
        {
            Reprice(received, steps);
            received = Play();
        }

        var (least, most) = BandOf(received);
        Shares =
        [
            .. received.Zip(owed, (weight, share) => share > 0 ? share * Math.Clamp(weight / share, least, most) : 0),
        ];
        Entries =
        [
            .. entries.Select(
                (entry, at) =>
                    entry with
                    {
                        District = entry.Options[chosen[at]].Recipient,
                        DistrictWeight = entry.Options[chosen[at]].Weight,
                    }
            ),
        ];
    }

    /// <summary>Each with its district.</summary>
    public PoolEntry[] Entries { get; }

    /// <summary>By recipient, the weight that its district is to give while the others give theirs.</summary>
    public double[] Shares { get; }

    /// <returns>What each recipient gets of the most useful donors, at today's prices.</returns>
    private double[] Play()
    {
        Parallel.For(0, entries.Length, at =>
        {
            var (options, best) = (entries[at].Options, -1f);
            var luck = (uint)entries[at].Donor.Key | 1;
            for (var edge = 0; edge < options.Length; edge++)
            {
                // A few percent of the donor's own noise, or two sites that are alike would take all or nothing.
                var noise = 1 + ((luck * (((uint)options[edge].Recipient * 0x9E3779B1) + 1)) * (0.04f / uint.MaxValue));
                var score = prices[options[edge].Recipient] * options[edge].Weight * noise;
                if (score > best)
                {
                    (best, chosen[at]) = (score, edge);
                }
            }

            scores[at] = best * entries[at].Donor.Usefulness.Factor;
        });

        var sample = scores.Where((_, at) => at % (1 + (scores.Length / ThresholdSample)) == 0).Order().ToList();
        var threshold = sample[(int)((1 - Depth) * sample.Count)];
        var received = new double[owed.Length];
        for (var at = 0; at < entries.Length; at++)
        {
            var (recipient, weight) = entries[at].Options[chosen[at]];
            received[recipient] += scores[at] >= threshold ? weight : 0;
        }

        return received;
    }

    private (double Least, double Most) BandOf(double[] received) => terms.BandAt(received.Sum() / owed.Sum());

    // Each price has a step of its own, which grows until it overshoots and is then halved.
    private void Reprice(double[] received, double[] steps)
    {
        var (least, most) = BandOf(received);
        for (var recipient = 0; recipient < owed.Length; recipient++)
        {
            var (log, ratio, last) = (
                Math.Log(prices[recipient]),
                received[recipient] / owed[recipient],
                steps[recipient]
            );
            var way =
                ratio < least ? 1
                : ratio > most ? -1
                : -Math.Sign(log);
            if (owed[recipient] > 0 && way != 0)
            {
                steps[recipient] = last == 0 ? way * FirstStep : last * (Math.Sign(last) == way ? 1.2 : -0.5);
                var moved = Math.Clamp(log + steps[recipient], -MostLogPrice, MostLogPrice);
                prices[recipient] = moved * log < 0 ? 1 : (float)Math.Exp(moved);
            }
        }
    }
}
