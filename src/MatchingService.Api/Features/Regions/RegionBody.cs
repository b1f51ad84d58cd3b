using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Regions;

/// <summary>A region's settings. One that is left out goes back to its default, unless it is kept.</summary>
/// <example>
/// {"timeZone": "Asia/Kolkata", "runAt": "06:00", "k": 14, "radiusKm": 15, "policy": {"name": "priced", "gamma": 0.8}}
/// </example>
[ReadBackAs(typeof(RegionView))]
internal record RegionBody : PartialBody
{
    private static readonly Region Defaults = new() { Id = Region.DefaultId };

    /// <summary>The IANA zone whose calendar decides what "today" is; UTC unless given.</summary>
    public string TimeZone { get; init; } = Defaults.TimeZone;

    /// <summary>The local time of the daily run; 06:00 unless given.</summary>
    [JsonConverter(typeof(TimeOfDayConverter))]
    public TimeOnly RunAt { get; init; } = Defaults.RunAt;

    /// <summary>The least number of days between two notifications of a donor; 14 unless given.</summary>
    public int K { get; init; } = Defaults.K;

    /// <summary>How far a recipient may be from a donor; 15 unless given.</summary>
    public double RadiusKm { get; init; } = Defaults.RadiusKm;

    /// <summary>
    /// <c>fixed</c>, the default, gives each donor one day in K. <c>flexible</c> lets the policy choose the day.
    /// </summary>
    public Timing Timing { get; init; } = Defaults.Timing;

    /// <summary>The days over which fairness is planned and judged; 28 unless given.</summary>
    public int PeriodDays { get; init; } = Defaults.PeriodDays;

    /// <summary>The days after a donation in which a donor cannot give, where no rule says; 56 unless given.</summary>
    public int DonationIntervalDays { get; init; } = Defaults.DonationIntervalDays;

    /// <summary><c>priced</c>, proportional, at γ = 0.8 unless given.</summary>
    public PolicyChoice Policy { get; init; } = Defaults.Policy;

    /// <summary>Days from a notification to its first visit date; 0 at first. Kept if left out.</summary>
    public int? NoticeDays
    {
        get;
        init => field = Given(value);
    }

    /// <summary>How many dates, from that one on, it may invite to; 1 at first. Kept if left out.</summary>
    public int? VisitDays
    {
        get;
        init => field = Given(value);
    }

    /// <summary>
    /// Visits for each meaningful action; 1 at first. A notification fills its weight times this of a slot. Kept if
    /// left out.
    /// </summary>
    public double? ShowRate
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The most notifications a day. Null is no limit. Kept if left out.</summary>
    public int? DailyLimit
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The days of stock at which a blood group has the value 1; 6 at first. Kept if left out.</summary>
    public double? TargetStockDays
    {
        get;
        init => field = Given(value);
    }

    /// <summary>Intervals and yearly caps, by product and sex. Null is none. Kept if left out.</summary>
    public DonationRule[]? DonationRules
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The least age at a visit. A donor of unknown age passes. Kept if left out.</summary>
    public int? MinAge
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The greatest age at a visit. A donor of unknown age passes. Kept if left out.</summary>
    public int? MaxAge
    {
        get;
        init => field = Given(value);
    }

    /// <summary>
    /// The least days from a notification to an appeal, even for a donor with <c>urgentAppeals</c>; 3 at first. Kept if
    /// left out.
    /// </summary>
    public int? AppealGapDays
    {
        get;
        init => field = Given(value);
    }

    /// <summary>The model that scores the region's donors. Null is the active model. Kept if left out.</summary>
    public string? ModelId
    {
        get;
        init => field = Given(value);
    }

    public FieldErrors Validate()
    {
        var errors = new FieldErrors()
            .Require(
                FindZone() is not null,
                "timeZone",
                $"must be an IANA time zone such as \"Asia/Kolkata\", and '{TimeZone}' is not one"
            )
            .Range("k", K, 1, Region.MaxK)
            .Range("radiusKm", RadiusKm, Region.MinRadiusKm, Region.MaxRadiusKm)
            .Range("periodDays", PeriodDays, 1, 366)
            .Range("donationIntervalDays", DonationIntervalDays, 0, 365)
            .Range("noticeDays", NoticeDays, 0, Region.MaxNoticeDays)
            .Range("visitDays", VisitDays, 1, Region.MaxVisitDays)
            .Range("showRate", ShowRate, 0.001, 10)
            .Range("dailyLimit", DailyLimit, 0, int.MaxValue)
            .Range("minAge", MinAge, 0, Donor.MaxAge)
            .Range("maxAge", MaxAge, 0, Donor.MaxAge)
            .Range("appealGapDays", AppealGapDays, 1, Region.MaxK)
            .DonationRules(DonationRules)
            .Range("targetStockDays", TargetStockDays, 0.1, StockLevel.MaxDays);
        return errors.Policy("policy", Policy, Timing);
    }

    /// <summary>Checks the age limits together, since one of them may be kept from the stored region.</summary>
    public FieldErrors ValidateAgainst(Region region, FieldErrors errors)
    {
        var minAge = Gives(nameof(MinAge)) ? MinAge : region.MinAge;
        var maxAge = Gives(nameof(MaxAge)) ? MaxAge : region.MaxAge;
        return errors.Require(!(minAge > maxAge), "minAge", $"must not be above maxAge, as {minAge} is above {maxAge}");
    }

    public void ApplyTo(Region region)
    {
        region.TimeZone = FindZone()!.Id;
        region.RunAt = RunAt;
        region.K = K;
        region.RadiusKm = RadiusKm;
        region.Timing = Timing;
        region.PeriodDays = PeriodDays;
        region.DonationIntervalDays = DonationIntervalDays;
        region.Policy = Policy.WithDefaults();
        region.ModelId = Gives(nameof(ModelId)) ? ModelId : region.ModelId;
        region.NoticeDays = Gives(nameof(NoticeDays)) ? NoticeDays ?? Defaults.NoticeDays : region.NoticeDays;
        region.VisitDays = Gives(nameof(VisitDays)) ? VisitDays ?? Defaults.VisitDays : region.VisitDays;
        region.ShowRate = Gives(nameof(ShowRate)) ? ShowRate ?? Defaults.ShowRate : region.ShowRate;
        region.DailyLimit = Gives(nameof(DailyLimit)) ? DailyLimit : region.DailyLimit;
        region.MinAge = Gives(nameof(MinAge)) ? MinAge : region.MinAge;
        region.MaxAge = Gives(nameof(MaxAge)) ? MaxAge : region.MaxAge;
        region.AppealGapDays = Gives(nameof(AppealGapDays))
            ? AppealGapDays ?? Defaults.AppealGapDays
            : region.AppealGapDays;
        if (Gives(nameof(DonationRules)))
        {
            region.DonationRules = DonationRules is [_, ..] ? DonationRules : null;
        }

        region.TargetStockDays = Gives(nameof(TargetStockDays))
            ? TargetStockDays ?? Defaults.TargetStockDays
            : region.TargetStockDays;
    }

    // The zone folder also holds files such as "localtime", whose meaning differs from one replica to the next.
    private TimeZoneInfo? FindZone() =>
        TimeZone is [>= 'A' and <= 'Z', ..] or "utc"
        && TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out var zone)
        && zone.HasIanaId
            ? zone
            : null;
}

/// <summary>A region, and where it stands in time.</summary>
internal sealed record RegionView : RegionBody
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    /// <summary>The date in the region's zone.</summary>
    public required DateOnly Today { get; init; }

    /// <summary>The current period. Periods follow one another from the first run that had donors.</summary>
    public required Period Period { get; init; }

    public static RegionView Of(Region region, DateTimeOffset now) =>
        new()
        {
            Id = region.Id,
            TimeZone = region.TimeZone,
            RunAt = region.RunAt,
            K = region.K,
            RadiusKm = region.RadiusKm,
            Timing = region.Timing,
            PeriodDays = region.PeriodDays,
            DonationIntervalDays = region.DonationIntervalDays,
            Policy = region.Policy,
            ModelId = region.ModelId,
            NoticeDays = region.NoticeDays,
            VisitDays = region.VisitDays,
            ShowRate = region.ShowRate,
            DailyLimit = region.DailyLimit,
            TargetStockDays = region.TargetStockDays,
            DonationRules = [.. region.DonationRules ?? []],
            MinAge = region.MinAge,
            MaxAge = region.MaxAge,
            AppealGapDays = region.AppealGapDays,
            Today = region.DateAt(now),
            Period = region.PeriodOf(region.DateAt(now)),
        };
}
