using MatchingService.Core.Graphs;

namespace MatchingService.Storage.Records;

/// <summary>
/// The salted hash of an id that no donor has now, with just enough to honour its bars should the id come back.
/// </summary>
internal sealed class ErasedDonor
{
    /// <summary>SQL's <c>erased_hash(id)</c>.</summary>
    public required byte[] IdHash { get; init; }

    /// <summary>
    /// <c>erased_hash(donor_id_key(id))</c>, which the id's look-alikes share. Null in rows of the first release.
    /// </summary>
    public byte[]? KeyHash { get; init; }

    /// <summary>
    /// True for a donor who was erased, whom no import brings back. False for an id that only waits with a bar, which any
    /// region may load.
    /// </summary>
    public bool WasStored { get; init; }

    /// <summary>The region whose keys may bring an erased id back. Null where it is not known, and then none may.</summary>
    public string? RegionId { get; init; }

    /// <summary>Null in rows of the first release.</summary>
    public DateOnly? ErasedOn { get; init; }
    public bool OptedOut { get; init; }
    public DateOnly? PausedUntil { get; init; }
    public DateOnly? DeferredUntil { get; init; }
    public OpenDeferral? OpenDeferral { get; init; }
    public bool Unreachable { get; init; }
    public bool AppealsOnly { get; init; }
    public DateOnly? LastNotifiedOn { get; init; }
    public DateOnly? LastDonatedOn { get; init; }

    /// <summary>See <see cref="Donor.DonationDates"/>.</summary>
    public DateOnly[]? DonationDates { get; init; }
    public Product[]? DonationProducts { get; init; }

    /// <summary>The donor's own gap.</summary>
    public int? K { get; init; }
}
