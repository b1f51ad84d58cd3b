using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Rules;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Regions;

/// <summary>A region's settings. One that is left out keeps its value, and null restores its default.</summary>
/// <example>
/// {"timeZone": "Asia/Kolkata", "runAt": "06:00", "k": 14, "radiusKm": 15, "policy": {"name": "priced", "gamma": 0.8}}
/// </example>
[ReadBackAs(typeof(RegionView))]
[KeepsWhatIsLeftOut]
internal record RegionBody
{
    private static readonly Region Defaults = new() { Id = Region.DefaultId };

    /// <summary>The IANA zone whose calendar decides what "today" is; UTC by default.</summary>
    public string TimeZone { get; init; } = Defaults.TimeZone;

    /// <summary>The local time of the daily run; 06:00 by default.</summary>
    [JsonConverter(typeof(TimeOfDayConverter))]
    public TimeOnly RunAt { get; init; } = Defaults.RunAt;

    /// <summary>The least number of days between two notifications of a donor; 14 by default.</summary>
    public int K { get; init; } = Defaults.K;

    /// <summary>How far a recipient may be from a donor; 15 by default.</summary>
    public double RadiusKm { get; init; } = Defaults.RadiusKm;

    /// <summary>
    /// <c>fixed</c>, the default, gives each donor one day in K. <c>flexible</c> lets the policy choose the day.
    /// </summary>
    public Timing Timing { get; init; } = Defaults.Timing;

    /// <summary>The days over which fairness is planned and judged; 28 by default.</summary>
    public int PeriodDays { get; init; } = Defaults.PeriodDays;

    /// <summary>The days after a donation in which a donor cannot give, where no rule says; 56 by default.</summary>
    public int DonationIntervalDays { get; init; } = Defaults.DonationIntervalDays;

    /// <summary><c>priced</c>, proportional, at γ = 0.8 by default.</summary>
    public PolicyChoice Policy { get; init; } = Defaults.Policy;

    /// <summary>Days from a notification to its first visit date; 0 by default.</summary>
    public int NoticeDays { get; init; } = Defaults.NoticeDays;

    /// <summary>How many dates, from that one on, it may invite to; 1 by default.</summary>
    public int VisitDays { get; init; } = Defaults.VisitDays;

    /// <summary>
    /// Visits for each booking or other meaningful action. Unless you set it, it is learnt from bookings' outcomes, and is
    /// 1 until then. Null has it learnt again. A learnt value that is sent back sets nothing.
    /// </summary>
    public double ShowRate { get; init; } = Defaults.SlotsPerAction;

    /// <summary>The most notifications a day. Null is no limit.</summary>
    public int? DailyLimit { get; init; }

    /// <summary>The days of stock at which a blood group has the value 1; 6 by default.</summary>
    public double TargetStockDays { get; init; } = Defaults.TargetStockDays;

    /// <summary>
    /// <c>all</c>, the default, notifies everyone who is due. <c>needed</c> notifies only as many of each blood group as
    /// keep its stock at <c>targetStockDays</c>.
    /// </summary>
    public Volume Volume { get; init; } = Defaults.Volume;

    /// <summary>The days before a booked visit on which its reminder goes; 1 at first. Null turns reminders off.</summary>
    public int? ReminderDays { get; init; } = Defaults.ReminderDays;

    /// <summary>The local time before which a claim gives only appeals, cancellations and moves. Null is no limit.</summary>
    [JsonConverter(typeof(TimeOfDayConverter))]
    public TimeOnly? SendFrom { get; init; }

    /// <summary>The local time from which a claim gives only those. Null is no limit.</summary>
    [JsonConverter(typeof(TimeOfDayConverter))]
    public TimeOnly? SendUntil { get; init; }

    /// <summary>The share of donors, up to a half, who get no routine invitation; 0 by default.</summary>
    public double HoldoutShare { get; init; } = Defaults.HoldoutShare;

    /// <summary>What one message costs, in any currency.</summary>
    public double? MessageCost { get; init; }

    /// <summary>Intervals and yearly caps, by product and sex. Null is none.</summary>
    public DonationRule[]? DonationRules { get; init; }

    /// <summary>The least age at a visit; 18 by default, and 0 is no limit. A donor of unknown age passes.</summary>
    public int MinAge { get; init; } = Defaults.MinAge;

    /// <summary>The greatest age at a visit. A donor of unknown age passes.</summary>
    public int? MaxAge { get; init; }

    /// <summary>
    /// The least days from a notification to an appeal, even for a donor with <c>urgentAppeals</c>; 3 by default.
    /// </summary>
    public int AppealGapDays { get; init; } = Defaults.AppealGapDays;

    /// <summary>The model that scores the region's donors. Null is the active model.</summary>
    public string? ModelId { get; init; }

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
            .Require(!(MinAge > MaxAge), "minAge", $"must not be above maxAge, as {MinAge} is above {MaxAge}")
            .Range("appealGapDays", AppealGapDays, 1, Region.MaxK)
            .Range("reminderDays", ReminderDays, 0, Region.MaxReminderDays)
            .Require(
                SendUntil != (SendFrom ?? TimeOnly.MinValue),
                "sendUntil",
                "must differ from sendFrom, which is 00:00 unless given. Null in both is no limit"
            )
            .Range("holdoutShare", HoldoutShare, 0, Region.MaxHoldoutShare)
            .Range("messageCost", MessageCost, 0, 1e9)
            .DonationRules(DonationRules)
            .Range("targetStockDays", TargetStockDays, 0.1, StockLevel.MaxDays);
        return errors.Policy("policy", Policy, Timing);
    }

    /// <summary>All but the show rate: see <see cref="OwnShowRate"/>.</summary>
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
        region.ModelId = ModelId;
        region.NoticeDays = NoticeDays;
        region.VisitDays = VisitDays;
        region.DailyLimit = DailyLimit;
        region.MinAge = MinAge;
        region.MaxAge = MaxAge;
        region.AppealGapDays = AppealGapDays;
        region.DonationRules = DonationRules is [_, ..] ? DonationRules : null;
        region.TargetStockDays = TargetStockDays;
        region.Volume = Volume;
        region.ReminderDays = ReminderDays;
        region.SendFrom = SendFrom;
        region.SendUntil = SendUntil;
        region.HoldoutShare = HoldoutShare;
        region.MessageCost = MessageCost;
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

    /// <summary>What is amiss in these settings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same as <c>showRate</c> while that is learnt, and null where the operator has set it.</summary>
    public required double? LearntShowRate { get; init; }

    public static RegionView Of(Region region, DateTimeOffset now, double learntShowRate = 1) =>
        new()
        {
            Warnings = [.. SendingHours.WarningsOf(region)],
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
            ShowRate = region.ShowRate ?? learntShowRate,
            LearntShowRate = region.ShowRate is null ? learntShowRate : null,
            DailyLimit = region.DailyLimit,
            TargetStockDays = region.TargetStockDays,
            Volume = region.Volume,
            ReminderDays = region.ReminderDays,
            SendFrom = region.SendFrom,
            SendUntil = region.SendUntil,
            HoldoutShare = region.HoldoutShare,
            MessageCost = region.MessageCost,
            DonationRules = [.. region.DonationRules ?? []],
            MinAge = region.MinAge,
            MaxAge = region.MaxAge,
            AppealGapDays = region.AppealGapDays,
            Today = region.DateAt(now),
            Period = region.PeriodOf(region.DateAt(now)),
        };
}
