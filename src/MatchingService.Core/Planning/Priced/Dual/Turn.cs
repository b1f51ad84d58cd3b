using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>A donor's chance of one notification, on which it is sure who is open. Its choice is a plain softmax.</summary>
/// <param name="Day">The day whose openings it meets, unless it is today's alone.</param>
/// <param name="Repeats">How many of the donor's turns are just like it.</param>
internal readonly record struct Turn(int Donor, TurnDays Days, int Day, int Repeats)
{
    /// <summary>Lists a donor's turns.</summary>
    /// <returns>False where some of them are not sure.</returns>
    public static bool TryList(Horizon horizon, int donor, List<Turn> turns)
    {
        turns.Clear();
        return horizon.FlexibleTurns is null
            ? TryListFixed(horizon, donor, turns)
            : TryListFlexible(horizon, donor, turns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryListFixed(Horizon horizon, int donor, List<Turn> turns)
    {
        var problem = horizon.Problem;
        var recipients = problem.Graph.Recipients(donor);
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.GapOf(donor))
        {
            // Without caps, today has the prices of any other day.
            var days = day == 0 && horizon.Caps.Any ? TurnDays.Today : TurnDays.Later;
            var open = problem.ProbabilityOn(day);
            var before = turns.Count > 0 ? problem.ProbabilityOn(turns[^1].Day) : open;
            var (isSure, isSame) = (!problem.CadenceOf(donor).IsOff(day), turns.Count > 0 && turns[^1].Days == days);
            foreach (var recipient in recipients)
            {
                isSure &= open[recipient] is 0 or 1;
                isSame &= open[recipient] == before[recipient];
            }

            if (!isSure)
            {
                return false;
            }

            if (isSame)
            {
                turns[^1] = turns[^1] with { Repeats = turns[^1].Repeats + 1 };
            }
            else
            {
                turns.Add(new Turn(donor, days, day, Repeats: 1));
            }
        }

        return true;
    }

    private static bool TryListFlexible(Horizon horizon, int donor, List<Turn> turns)
    {
        var problem = horizon.Problem;
        var firstDay = problem.FirstDay[donor];
        var counted = horizon.FlexibleTurns!.Count(problem.Graph.Recipients(donor), problem.CadenceOf(donor), firstDay);
        if (counted is not var (count, spareDays))
        {
            return false;
        }

        if (firstDay == 0)
        {
            turns.Add(new Turn(donor, spareDays > 0 ? TurnDays.Either : TurnDays.Today, Day: 1, Repeats: 1));
        }

        if (count > turns.Count)
        {
            turns.Add(new Turn(donor, TurnDays.Later, Math.Max(1, firstDay), count - turns.Count));
        }

        return true;
    }
}

/// <summary>When a turn may be taken.</summary>
internal enum TurnDays
{
    Today,
    Later,
    Either,
}
