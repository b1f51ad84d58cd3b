namespace MatchingService.Core.Policies;

/// <summary>How often and on which days one donor may be notified. The default is every K days, on any day.</summary>
/// <param name="Gap">The days from a notification to their next chance, where that is more than K.</param>
/// <param name="OffDays">A bit for each day of the plan's weeks on which they cannot be notified.</param>
internal readonly record struct Cadence(int Gap, byte OffDays = 0)
{
    public bool IsOff(int day) => OffDays != 0 && ((OffDays >> (day % 7)) & 1) != 0;
}
