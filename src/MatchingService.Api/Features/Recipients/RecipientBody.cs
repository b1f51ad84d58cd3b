using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Recipients;

/// <summary>A place to give. A new one needs a latitude and a longitude.</summary>
/// <example>{"name": "Sample blood bank", "latitude": 18.53, "longitude": 73.87, "kind": "static"}</example>
[ReadBackAs(typeof(RecipientView))]
[KeepsWhatIsLeftOut]
internal record RecipientBody
{
    public required double Latitude { get; init; }

    public required double Longitude { get; init; }

    public string? Name { get; init; }

    /// <summary>Text for messages. Claims carry it as <c>recipientAddress</c>.</summary>
    public string? Address { get; init; }

    /// <summary>Its opening hours, as text for messages. A date's own <c>hours</c> beat them.</summary>
    public string? Hours { get; init; }

    /// <summary><c>default</c> unless given.</summary>
    public string? Region { get; init; }

    /// <summary>
    /// <c>static</c>, the default, is open unless recorded as closed. <c>event</c> is closed unless recorded as open.
    /// </summary>
    public RecipientKind? Kind { get; init; }

    /// <summary>
    /// The patients' groups. Donors who can give to any of them are matched; empty means every donor.
    /// </summary>
    public BloodGroup[]? BloodTypes { get; init; }

    /// <summary>
    /// What it collects; <c>whole</c> at first. Plasma suits by the plasma ABO table and platelets by the same ABO
    /// group, and both ignore RhD.
    /// </summary>
    public Product? Product { get; init; }

    /// <summary>Multiplies the share that fairness owes this recipient; 1 unless given.</summary>
    public double? Priority { get; init; }

    /// <summary>
    /// It is closed on the other days, unless a date's availability says otherwise. Null is every day.
    /// </summary>
    public Weekday[]? OpenWeekdays { get; init; }

    /// <summary>True closes it on its region's holidays, unless a date's availability says otherwise.</summary>
    public bool ClosedOnHolidays { get; init; }

    /// <summary>
    /// How many visits our notifications may fill on a date. Null is no limit, and 0 is closed. A date's own value
    /// beats it.
    /// </summary>
    public int? Slots { get; init; }

    /// <summary>Extra numeric features, for your own models.</summary>
    public IReadOnlyDictionary<string, double>? Attributes { get; init; }

    /// <summary>Extra features whose values are text, such as a channel.</summary>
    public IReadOnlyDictionary<string, string>? Categories { get; init; }

    /// <summary>A retired recipient gets no donors and keeps its history. False brings it back.</summary>
    public bool Retired { get; init; }

    /// <summary>Closed on every date, until further notice. No import opens a recipient that a PUT closed.</summary>
    public bool Closed { get; init; }

    public FieldErrors Validate() =>
        new FieldErrors()
            .Location(Latitude, Longitude)
            .Text("name", Name, Recipient.MaxNameLength)
            .Text("address", Address, Recipient.MaxAddressLength)
            .Text("hours", Hours, Recipient.MaxHoursLength)
            .Range("priority", Priority, Recipient.MinPriority, Recipient.MaxPriority)
            .Range("slots", Slots, 0, Recipient.MaxSlots)
            .Attributes(Attributes)
            .Categories(Categories, Attributes);

    /// <param name="givesClosed">Whether the caller gave <see cref="Closed"/>, or it was kept.</param>
    public void ApplyTo(Recipient recipient, bool givesClosed)
    {
        recipient.RegionId = Region ?? Storage.Records.Region.DefaultId;
        recipient.Latitude = Latitude;
        recipient.Longitude = Longitude;
        recipient.Name = Name;
        recipient.Address = Address;
        recipient.Hours = Hours;
        recipient.ClosedOnHolidays = ClosedOnHolidays;
        recipient.Kind = Kind ?? RecipientKind.Static;
        recipient.Priority = Priority ?? 1;
        recipient.Retired = Retired;
        recipient.ClosedBy =
            !Closed ? null
            : givesClosed ? Source.Operator
            : recipient.ClosedBy;
        recipient.Product = Product.GetValueOrDefault();
        recipient.Slots = Slots;
        recipient.OpenWeekdays = OpenWeekdays?.Distinct().Order().ToArray();
        recipient.BloodTypes = [.. (BloodTypes ?? []).Distinct()];
        recipient.Attributes = StoredAttributes.Of(Attributes, Categories);
    }
}

/// <summary>A place to give, as it is stored.</summary>
internal sealed record RecipientView : RecipientBody
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    /// <summary>Only in the answer to a PUT: the dates that are filled beyond their slots, and that it stays retired.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Only in a dry run: the donors who would be told that a date is off.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Told { get; init; }

    public static RecipientView Of(Recipient recipient) =>
        new()
        {
            Id = recipient.Id,
            Latitude = recipient.Latitude,
            Longitude = recipient.Longitude,
            Name = recipient.Name,
            Address = recipient.Address,
            Hours = recipient.Hours,
            ClosedOnHolidays = recipient.ClosedOnHolidays,
            Region = recipient.RegionId,
            Kind = recipient.Kind,
            BloodTypes = recipient.BloodTypes,
            Product = recipient.Product,
            Priority = recipient.Priority,
            OpenWeekdays = recipient.OpenWeekdays,
            Slots = recipient.Slots,
            Attributes = recipient.Attributes.Numbers(),
            Categories = recipient.Attributes.Categories(),
            Retired = recipient.Retired,
            Closed = recipient.ClosedBy is not null,
        };
}
