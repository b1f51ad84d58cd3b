namespace MatchingService.Core.Impact;

/// <summary>What one of the <see cref="Holdout"/>'s groups did on one date. A donation counts once for a donor and date.</summary>
/// <param name="Arm">Its place among an experiment's arms, or 0.</param>
/// <param name="Date">All that came before <see cref="TrialDays.Start"/> is dated the day before.</param>
internal readonly record struct GroupDay(int Arm, int Group, DateOnly Date)
{
    /// <summary>Donors who were loaded, or moved in.</summary>
    public int Entered { get; init; }

    /// <summary>Donors who were erased, or moved away.</summary>
    public int Departed { get; init; }

    public int Donations { get; init; }

    /// <summary>The donations that no report ties to a notification. Only a log of all donations has any.</summary>
    public int Uncredited { get; init; }

    /// <summary>Donations in the year before the start, which the trial cannot have changed.</summary>
    public int Prior { get; init; }

    public int OptOuts { get; init; }
}

/// <summary>The dates from <paramref name="From"/> to <paramref name="To"/> of a holdout or an experiment.</summary>
/// <param name="Start">The first day on which its sides were ever treated differently.</param>
internal readonly record struct TrialDays(DateOnly Start, DateOnly From, DateOnly To)
{
    public const int PriorDays = 365;

    public bool Contains(DateOnly date) => date >= From && date <= To;

    /// <summary>How many of its dates are this one or later.</summary>
    public int CountFrom(DateOnly date) => Math.Max(0, To.DayNumber - Math.Max(From.DayNumber, date.DayNumber) + 1);
}
