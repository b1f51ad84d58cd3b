using MatchingService.Engine.Snapshot;

namespace MatchingService.Engine.Runs;

/// <summary>What one arm's picks give one recipient.</summary>
internal readonly record struct PickTotal(int Notifications, double Weight, double WeightWithoutRetries);

/// <summary>A day's picks, however many. Their totals are kept as they come, so that storing them reads them once.</summary>
internal sealed class DayPicks(RegionDay day) : IDisposable
{
    private readonly SortedSpool<Pick> spool = new(Pick.Format);
    private readonly HashSet<string> removed = [];
    private readonly PickTotal[] totals = new PickTotal[day.LedgerRows];

    public int Count => spool.Count - removed.Count;

    /// <summary>The latest date that any invites to; the day itself with none.</summary>
    public DateOnly LastVisitDate { get; private set; } = day.Date;

    /// <summary>At each <see cref="RegionDay.LedgerIndex"/>.</summary>
    public IReadOnlyList<PickTotal> Totals => totals;

    /// <summary>What each pick's part of <c>rand</c>'s weight is multiplied by, where that was drawn from other donors.</summary>
    public double RandScale { get; set; } = 1;

    /// <summary>Gives each pick what only the day's end could tell. It leaves alone what the totals count.</summary>
    public Func<PickNumbers, PickNumbers>? Amend { get; set; }

    public int CountIn(int arm) =>
        totals.Skip(day.LedgerIndex(arm, 0)).Take(day.Recipients.Length).Sum(total => total.Notifications);

    public void Add(Pick pick)
    {
        spool.Add(pick);
        LastVisitDate = pick.Numbers.VisitDate > LastVisitDate ? pick.Numbers.VisitDate : LastVisitDate;
        AddToTotal(pick.Numbers, sign: 1);
    }

    public void Remove(Pick pick)
    {
        removed.Add(pick.DonorId);
        AddToTotal(pick.Numbers, sign: -1);
    }

    /// <summary>In no set order.</summary>
    public IEnumerable<Pick> All() => Kept(spool.All());

    /// <summary>In order of donor id, so that the same day gives each donor the same number.</summary>
    public IEnumerable<Pick> InOrder() => Kept(spool.InOrder());

    public void Dispose() => spool.Dispose();

    private IEnumerable<Pick> Kept(IEnumerable<Pick> picks)
    {
        picks = removed.Count == 0 ? picks : picks.Where(pick => !removed.Contains(pick.DonorId));
        picks = Amend is null ? picks : picks.Select(pick => pick with { Numbers = Amend(pick.Numbers) });
        return RandScale == 1 ? picks : picks.Select(Scaled);
    }

    private Pick Scaled(Pick pick)
    {
        var baseline = pick.Numbers.Baseline with { RandWeight = RandScale * pick.Numbers.Baseline.RandWeight };
        return pick with { Numbers = pick.Numbers with { Baseline = baseline } };
    }

    // Rounding must not leave a trace of weight where no pick is left.
    private void AddToTotal(PickNumbers pick, int sign)
    {
        ref var total = ref totals[day.LedgerIndex(pick.Arm, pick.Recipient)];
        total =
            total.Notifications + sign == 0
                ? default
                : new PickTotal(
                    total.Notifications + sign,
                    total.Weight + (sign * pick.Weight),
                    Math.Max(0, total.WeightWithoutRetries + (pick.Baseline.IsRetry ? 0 : sign * pick.Weight))
                );
    }
}
