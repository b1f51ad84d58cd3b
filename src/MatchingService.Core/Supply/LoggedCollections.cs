namespace MatchingService.Core.Supply;

/// <summary>The donations of one product on one date. The group is null for donors whose group is unknown.</summary>
internal readonly record struct DonationCount(DateOnly Date, StockGroup? Group, double Donations);

/// <summary>
/// Turns the donations that we know of into collections. A log has no row for a day without donations, nor for one that
/// it does not cover, so the two are told apart by how many the days around them have.
/// </summary>
internal static class LoggedCollections
{
    public const int ReadDays = 365;

    /// <summary>A log whose latest donation is older has stopped.</summary>
    private const int LongestDelayDays = 28;

    /// <summary>So many are not absent by chance.</summary>
    private const double TellingCount = 10;

    public static List<FlowCount> Of(
        IReadOnlyList<DonationCount> counts,
        DateOnly today,
        IReadOnlyDictionary<DateOnly, string?> holidays
    )
    {
        var first = today.AddDays(-ReadDays);
        var read = counts.Where(count => count.Date >= first && count.Date < today && count.Donations > 0).ToList();
        var typed = read.FindAll(count => count.Group is not null);
        if (typed.Count == 0 || read.Max(count => count.Date) < today.AddDays(-LongestDelayDays))
        {
            return [];
        }

        var totals = new double[ReadDays];
        read.ForEach(count => totals[count.Date.DayNumber - first.DayNumber] += count.Donations);

        // Donors whose group is unknown are shared out as the others are.
        var shares = typed.ToLookup(count => count.Group!.Value, count => count.Donations);
        var all = typed.Sum(count => count.Donations);
        var byDay = read.ToLookup(count => (count.Date, count.Group), count => count.Donations);
        var covered = CoveredDays(totals, day => holidays.ContainsKey(first.AddDays(day)))
            .Select(first.AddDays)
            .ToList();
        return
        [
            .. Enumerable
                .Range(0, (int)StockGroup.ABPositive + 1)
                .Select(number => (StockGroup)number)
                .Union(shares.Select(share => share.Key))
                .Select(group => (Group: group, Share: shares[group].Sum() / all))
                .SelectMany(one =>
                    covered.Select(date => new FlowCount(
                        date,
                        one.Group,
                        byDay[(date, one.Group)].Sum() + (one.Share * byDay[(date, null)].Sum())
                    ))
                ),
        ];
    }

    private static IEnumerable<int> CoveredDays(double[] totals, Func<int, bool> isHoliday)
    {
        var start = Array.FindIndex(totals, total => total > 0);
        var end = Array.FindLastIndex(totals, total => total > 0);

        // Stray dates from before the log began are far fewer than what follows them.
        var daily = totals[Math.Max(start, end - 55)..(end + 1)].Average();
        var span = (int)Math.Clamp(4 * TellingCount / daily, 7, ReadDays);
        while (start + span <= end && (totals[start] == 0 || totals[start..(start + span)].Average() < daily / 3))
        {
            start++;
        }

        while (start < end && totals[start] < (daily / 10) - 1)
        {
            start++;
        }

        // The latest days are short of what is yet to be logged.
        for (var least = end - 14; end > least && IsShort(end); )
        {
            end--;
        }

        var usual = totals[start..(end + 1)].Average();
        for (var day = start; day <= end; )
        {
            var silent = totals.Skip(day).Take(end + 1 - day).TakeWhile(total => total == 0).Count();
            var days = Enumerable.Range(day, Math.Max(1, silent)).ToList();
            var working = days.Count(one => !isHoliday(one));
            foreach (var one in working >= 7 && working * usual >= TellingCount ? [] : days)
            {
                yield return one;
            }

            day += days.Count;
        }

        bool IsShort(int day)
        {
            var before = Enumerable.Range(1, 4).Select(weeks => day - (7 * weeks)).Where(one => one >= start).ToList();
            var expected = before.Count > 0 ? before.Average(one => totals[one]) : daily;
            return totals[day] == 0 || (expected >= TellingCount && totals[day] < 0.6 * expected);
        }
    }
}
