using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>
/// Gives each of a day's split donors one option, with the policy's chance of it. In each arm, every recipient gets the
/// weight of its parts to within one notification, and the notifications are their sum to within one. Its memory depends
/// on the recipients alone, and its choices on the seed, the day and the order of the donors.
/// </summary>
/// <remarks>docs/priced-method.md derives it.</remarks>
/// <param name="settle">Told once of each donor, with a position in their options.</param>
internal sealed class DayRounding<T>(RoundedDay day, Action<T, int> settle)
{
    private const ulong Salt = 0x726F756E64;

    /// <summary>A weight of 0 could shed no surplus.</summary>
    private const double LeastWeight = 1e-9;

    /// <summary>Each recipient's, and one that counts those who get no notification.</summary>
    private readonly int binsOfAnArm = day.Recipients + 1;
    private RoundingForest<T>? forest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T donor, in SplitDonor split)
    {
        var options = split.Options;
        if (options.Length == 1)
        {
            settle(donor, 0);
            return;
        }

        var pieces = options.Length <= 256 ? stackalloc Piece[options.Length] : new Piece[options.Length];
        for (var at = 0; at < options.Length; at++)
        {
            var bin = (split.Arm * binsOfAnArm) + options[at].Recipient + 1;

            // In single precision, so that a difference in a weight's last digits changes no choice.
            pieces[at] = new(at, bin, Math.Max((float)options[at].Weight, LeastWeight), options[at].Part);
        }

        var draws = new Draws(day.Seed ^ Salt, split.Key, day.DayNumber);
        forest ??= new(day.Arms * binsOfAnArm, settle);
        forest.Add(donor, pieces, ref draws);
    }

    /// <summary>Settles the donors who are still divided.</summary>
    public void Finish()
    {
        if (forest is not null)
        {
            var draws = new Draws(day.Seed ^ ~Salt, donor: 0, day.DayNumber);
            Seating.Settle([.. forest.Divided], settle, ref draws);
        }
    }
}

/// <summary>What a <see cref="DayRounding{T}"/> knows of its day.</summary>
internal sealed record RoundedDay(int Arms, int Recipients, ulong Seed, int DayNumber);
