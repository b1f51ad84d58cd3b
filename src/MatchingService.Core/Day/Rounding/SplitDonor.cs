using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>One way for a donor's day to end.</summary>
/// <param name="Edge">A position in the donor's edges, or -1 for no notification.</param>
/// <param name="Chance">The policy's.</param>
/// <param name="Part">How much of the donor it holds when the rounding begins. Its mean is the chance.</param>
internal readonly record struct Option(int Edge, int Recipient, double Weight, double Chance, double Part)
{
    public bool IsMatch => Edge >= 0;

    public Choice Choice => IsMatch ? new(Edge, Chance) : Choice.None;
}

/// <summary>A donor as a <see cref="RoundedPolicy"/> divides them.</summary>
/// <param name="Options">The likeliest comes first.</param>
internal readonly record struct SplitDonor(ulong Key, int Arm, Option[] Options)
{
    /// <summary>
    /// The donor's own draw first makes each chance a whole number of grains. Most edges get none, which leaves a few to
    /// round. It also keeps a difference in the prices' last digits from changing the day's choices.
    /// </summary>
    private const int Grains = 1024;

    /// <summary>Rounding is quickest when neighbours come together. It does not depend on how donors are listed.</summary>
    public UInt128 Order => new((uint)Options[0].Recipient, Key);

    /// <param name="draw">The donor's own, uniform in [0, 1).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SplitDonor Of(ulong key, int arm, RoundedPolicy policy, in DonorDay donor, double draw)
    {
        var count = donor.Degree + 1;
        var chances = count <= 256 ? stackalloc double[count] : new double[count];
        policy.WriteChances(donor, chances);
        var grains = count <= 256 ? stackalloc int[count] : new int[count];
        var (reached, given, likeliest) = (draw, 0, 0);
        var last = chances.LastIndexOfAnyExcept(0);
        for (var at = 0; at <= last; at++)
        {
            reached += chances[at] * Grains;
            grains[at] = (at == last ? Grains : Math.Min((int)reached, Grains)) - given;
            given += grains[at];
            likeliest = grains[at] > grains[likeliest] ? at : likeliest;
        }

        var options = new Option[count - grains.Count(0)];
        for (int at = 0, next = 1; at <= last; at++)
        {
            if (grains[at] > 0)
            {
                options[at == likeliest ? 0 : next++] = OptionAt(donor, at, chances[at], (double)grains[at] / Grains);
            }
        }

        return new(key, arm, options);
    }

    private static Option OptionAt(in DonorDay donor, int edge, double chance, double part) =>
        edge < donor.Degree
            ? new(edge, donor.Recipients[edge], donor.Weights[edge], chance, part)
            : new(Edge: -1, Recipient: -1, Weight: 1, chance, part);
}
