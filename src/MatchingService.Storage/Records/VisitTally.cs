using MatchingService.Core.Graphs;

namespace MatchingService.Storage.Records;

/// <summary>
/// The notifications that invite to one recipient on one date, less the failed and the cancelled. Triggers keep it
/// current. Notifications of the first release are not in it.
/// </summary>
internal sealed class VisitTally
{
    public required string RecipientId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>The slots that they were predicted to fill: the sum of weight × the operator's show rate.</summary>
    public double Expected { get; init; }
    public int Notifications { get; init; }
    public int MeaningfulActions { get; init; }

    /// <summary>The most that one of them has filled. The last one taken may pass the slots by this much.</summary>
    public double Largest { get; init; }

    /// <summary>The date's bookings from any channel that are still <c>booked</c>, appointments included.</summary>
    public int Booked { get; init; }

    /// <summary>Its bookings whose donor came: they gave, or were deferred.</summary>
    public int Kept { get; init; }
    public int NoShows { get; init; }

    /// <summary>The donors who gave there that day, booked, invited or neither.</summary>
    public int Donations { get; init; }
}

/// <summary>The same notifications, by region, visit date and the donor's blood group.</summary>
internal sealed class GroupTally
{
    /// <summary>Stands for an unknown group, since a key cannot be null.</summary>
    public const BloodGroup Unknown = (BloodGroup)(-1);

    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }
    public BloodGroup BloodType { get; init; }
    public double Expected { get; init; }
    public int Notifications { get; init; }
}
