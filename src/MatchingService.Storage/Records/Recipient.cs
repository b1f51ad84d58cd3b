using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;

namespace MatchingService.Storage.Records;

/// <summary>A place to give: a blood bank, a hospital or a drive.</summary>
internal sealed class Recipient
{
    public const double MinPriority = 0.001;
    public const double MaxPriority = 1_000;
    public const int MaxNameLength = 500;
    public const int MaxAddressLength = 1_000;
    public const int MaxHoursLength = 500;
    public const int MaxSlots = 1_000_000;

    public required string Id { get; init; }

    public required string RegionId { get; set; }

    public string? Name { get; set; }

    public string? Address { get; set; }

    /// <summary>Its opening hours, as a message words them. A date's own beat them.</summary>
    public string? Hours { get; set; }
    public double Latitude { get; set; }

    public double Longitude { get; set; }

    public RecipientKind Kind { get; set; }

    public BloodGroup[] BloodTypes { get; set; } = [];
    public Product Product { get; set; }

    public double Priority { get; set; } = 1;

    /// <summary>Numbers and categories: see <see cref="StoredAttributes"/>.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Attributes { get; set; }

    public bool Retired { get; set; }

    /// <summary>Who closed it until further notice; null while it is open. A list reopens only what a list closed.</summary>
    public Source? ClosedBy { get; set; }

    /// <summary>Closed on the other days, unless a date's availability says otherwise. Null for all.</summary>
    public Weekday[]? OpenWeekdays { get; set; }

    /// <summary>Closed on its region's holidays, unless a date's availability says otherwise.</summary>
    public bool ClosedOnHolidays { get; set; }

    /// <summary>Those holidays, so that the rules read no other table; null for none. Triggers keep it current.</summary>
    public DateOnly[]? ClosedDates { get; init; }

    /// <summary>The visits that our notifications may fill on a date. Null is no limit, and 0 is closed.</summary>
    public int? Slots { get; set; }

    /// <summary>Whether a date is one of its weekdays, and no holiday that closes it.</summary>
    public bool KeepsHoursOn(DateOnly date) =>
        OpenWeekdays?.Contains(Weekdays.Of(date)) != false && ClosedDates?.Contains(date) != true;
}

/// <summary>Whether a recipient is open on a day for which nothing is recorded.</summary>
internal enum RecipientKind
{
    /// <summary>Open unless recorded as closed.</summary>
    Static,

    /// <summary>Closed unless recorded as open, or forecast with probability 1.</summary>
    Event,
}
