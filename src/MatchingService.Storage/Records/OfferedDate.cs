namespace MatchingService.Storage.Records;

/// <summary>
/// A recipient's open date with slots, as the last run that could invite to it saw it. A later change to the
/// recipient's usual slots or days then leaves the past alone.
/// </summary>
internal sealed class OfferedDate
{
    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }
    public required string RecipientId { get; init; }
    public int Slots { get; init; }

    /// <summary>See <see cref="Region.SlotsPerAction"/>.</summary>
    public double ShowRate { get; init; }

    /// <summary>The first day whose run could invite to it.</summary>
    public DateOnly FirstRunOn { get; init; }

    /// <summary>The last day whose run can.</summary>
    public DateOnly LastRunOn { get; init; }
}
