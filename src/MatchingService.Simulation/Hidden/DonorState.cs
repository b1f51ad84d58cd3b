namespace MatchingService.Simulation.Hidden;

/// <summary>What changes in one donor as the days pass.</summary>
internal sealed class DonorState(GivingRule rule)
{
    private readonly List<int> gaveOn = [];
    private double tiredness;
    private int tiredOn;

    public bool HasOptedOut { get; set; }

    public bool IsBooked { get; set; }

    public int DeferredUntil { get; set; } = int.MinValue;

    /// <summary>Whether they hold no booking, and the rules let them give on that day.</summary>
    public bool IsFreeOn(int day) =>
        !IsBooked
        && day > DeferredUntil
        && (gaveOn.Count == 0 || day - gaveOn[^1] >= rule.IntervalDays)
        && (gaveOn.Count < rule.MaxPerYear || day - gaveOn[^rule.MaxPerYear] >= 365);

    public void Give(int day) => gaveOn.Add(day);

    /// <summary>The share of their rested chance of booking that is left.</summary>
    public double Freshness(int day, WorldOptions options) => Math.Pow(1 - options.Fatigue, Tiredness(day, options));

    public void Receive(int day, bool answers, WorldOptions options) =>
        (tiredness, tiredOn) = (answers ? 0 : Tiredness(day, options) + 1, day);

    private double Tiredness(int day, WorldOptions options) =>
        tiredness * Math.Pow(0.5, (day - tiredOn) / options.RecoveryDays);
}
