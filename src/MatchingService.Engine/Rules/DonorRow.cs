using MatchingService.Core.Graphs;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>What a run reads of a donor. <see cref="Eligibility"/> says when they may be notified.</summary>
internal readonly record struct DonorRow
{
    public required string Id { get; init; }

    public GeoPoint Location { get; init; }

    public BloodGroup? BloodType { get; init; }

    /// <summary>Also true while they have yet to consent.</summary>
    public bool OptedOut { get; init; }
    public bool Unreachable { get; init; }

    public DateOnly CycleStart { get; init; }

    public DateOnly? PausedUntil { get; init; }

    /// <summary>For good while a deferral is open.</summary>
    public DateOnly? DeferredUntil { get; init; }

    public DateOnly? BookedUntil { get; init; }
    public bool AppealsOnly { get; init; }
    public Sex? Sex { get; init; }
    public int? BirthYear { get; init; }
    public DateOnly? BirthDate { get; init; }
    public DonationHistory Donations { get; init; }
    public required DonorWishes Wishes { get; init; }

    /// <summary>The last day on which <c>rand</c> would have notified the donor.</summary>
    public DateOnly? RandNotifiedOn { get; init; }

    public DonorFacts Facts { get; init; }

    /// <summary>Whether each of the day's recipients may be offered to them; null for all.</summary>
    public bool[]? OnlyAt { get; init; }

    /// <summary>How many donors this one stands for in a sample.</summary>
    public double Multiplicity { get; init; }

    /// <summary>Their exact age, or else the age that they reach in the date's year, or else the age that was given.</summary>
    public float? AgeOn(DateOnly date)
    {
        var age = date.Year - (BirthDate?.Year ?? BirthYear);
        var isBeforeBirthday = BirthDate is { } born && date < Birthday(born, date.Year - born.Year);
        return age is { } years ? Math.Max(0, isBeforeBirthday ? years - 1 : years) : Facts.Age;
    }

    /// <summary>The day on which someone reaches an age. In a year with no 29 February, that birthday is 1 March.</summary>
    public static DateOnly Birthday(DateOnly born, int age) =>
        new DateOnly(born.Year + age, born.Month, 1).AddDays(born.Day - 1);

    /// <summary>The distance from the nearest of their places.</summary>
    public double DistanceKmTo(GeoPoint place) =>
        Wishes.OtherPlaces is [] ? Location.DistanceKm(place) : NearestKm(Location, Wishes.OtherPlaces, place);

    private static double NearestKm(GeoPoint home, GeoPoint[] others, GeoPoint place) =>
        others.Append(home).Min(own => own.DistanceKm(place));
}
