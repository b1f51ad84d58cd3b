using System.Collections.Concurrent;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Day.Rounding;

/// <summary>The rounding of a day under caps. It is done before anyone is notified, while every recipient has its room.</summary>
internal sealed class RoundedChoices
{
    private readonly ConcurrentDictionary<int, SplitDonor> entered = new();
    private readonly DayRounding<(int Donor, Option[] Options)> rounding;
    private readonly int[] edges;

    /// <summary>0 for a donor who has no choice here.</summary>
    private readonly double[] chances;

    /// <param name="leaveOut">Told of each donor whose choice is no notification.</param>
    public RoundedChoices(RoundedDay day, int donors, Action<int> leaveOut)
    {
        edges = new int[donors];
        chances = new double[donors];
        rounding = new(day, (one, option) =>
        {
            if (one.Options[option] is { IsMatch: true } taken)
            {
                (edges[one.Donor], chances[one.Donor]) = (taken.Edge, taken.Chance);
            }
            else
            {
                leaveOut(one.Donor);
            }
        });
    }

    /// <summary>Threads may enter different donors at once.</summary>
    public void Enter(int donor, in SplitDonor split) => entered[donor] = split;

    /// <summary>Rounds a donor, if they were entered. The choices depend on the order of these calls.</summary>
    public void AddInOrder(int donor)
    {
        if (entered.TryRemove(donor, out var split))
        {
            rounding.Add((donor, split.Options), split);
        }
    }

    public void Finish() => rounding.Finish();

    /// <returns>Null where the donor was not rounded, or their recipient has filled since.</returns>
    public Choice? IfOpen(int donor, in DonorDay seen) =>
        chances[donor] > 0 && seen.IsOpen(edges[donor]) ? new Choice(edges[donor], chances[donor]) : null;
}
