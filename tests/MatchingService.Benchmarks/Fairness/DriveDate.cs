namespace MatchingService.Benchmarks.Fairness;

/// <summary>How one date of a drive ended. The figures are in slots.</summary>
/// <param name="Expected">The visits that the service expects.</param>
/// <param name="Others">About how many more the due donors in its reach would have brought.</param>
/// <param name="Free">The part of those that no bank needed for γ.</param>
internal sealed record DriveDate(PeriodDrive Drive, int Day, double Expected, double Others = 0, double Free = 0)
{
    private const double FilledShare = 0.85;

    public bool IsFilled => Reaches(0);

    /// <summary>It is short, and free donors could have filled it.</summary>
    public bool IsStarved => !IsFilled && Reaches(Free);

    /// <summary>It is short, and filling it would have taken a bank under γ.</summary>
    public bool YieldsToGamma => !Reaches(Free) && Reaches(Others);

    public override string ToString() =>
        $"{Drive.Id} on day {Day}: {Expected:F1} of {Drive.Slots} slots, with donors for {Others:F1} more, {Free:F1} of them free"
        + (IsStarved ? ": starved" : "");

    private bool Reaches(double more) => Expected + more >= FilledShare * Drive.Slots;
}
