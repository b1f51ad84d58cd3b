using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Core.Capacity;

namespace MatchingService.Storage.Records;

/// <summary>
/// The unit of fairness, of time zone, of settings and of work. Edges stay inside it. As JSON it is its settings, which
/// the audit trail records.
/// </summary>
internal sealed class Region
{
    public const string DefaultId = "default";
    public const int MaxK = 365;
    public const int MaxNoticeDays = 60;
    public const int MaxVisitDays = 28;
    public const int MaxReminderDays = 28;
    public const double MaxHoldoutShare = 0.5;
    public const double MinRadiusKm = 0.001;

    /// <summary>Half of the way around the Earth.</summary>
    public const double MaxRadiusKm = 20_016;

    public required string Id { get; init; }

    public string TimeZone { get; set; } = "UTC";

    public TimeOnly RunAt { get; set; } = new(6, 0);

    public int K { get; set; } = 14;

    public double RadiusKm { get; set; } = 15;

    public Timing Timing { get; set; }

    public int PeriodDays { get; set; } = 28;

    public int DonationIntervalDays { get; set; } = 56;

    public PolicyChoice Policy { get; set; } = PolicyChoice.Default;

    /// <summary>The model that scores its donors; null for the active one.</summary>
    public string? ModelId { get; set; }

    /// <summary>Null for none. A product with no rule has <see cref="DonationIntervalDays"/> and no cap.</summary>
    public IReadOnlyList<DonationRule>? DonationRules { get; set; }
    public int MinAge { get; set; } = 18;
    public int? MaxAge { get; set; }

    /// <summary>The least days from a notification to an appeal, whatever the donor has agreed to.</summary>
    public int AppealGapDays { get; set; } = 3;

    /// <summary>The days from a notification to the first date that it may invite to.</summary>
    public int NoticeDays { get; set; }

    /// <summary>How many dates, from that one on, it may invite to.</summary>
    public int VisitDays { get; set; } = 1;

    /// <summary>Visits for each meaningful action, as the operator set it; null where it is learnt from bookings.</summary>
    public double? ShowRate { get; set; }

    /// <summary>A notification is predicted to fill its weight times this of a slot.</summary>
    [JsonIgnore]
    public double SlotsPerAction => ShowRate ?? 1;

    /// <summary>The most notifications a day; null for no limit.</summary>
    public int? DailyLimit { get; set; }

    /// <summary>The days of stock at which a blood group has the value 1.</summary>
    public double TargetStockDays { get; set; } = StockValue.DefaultTargetDays;

    public Volume Volume { get; set; }

    /// <summary>The days before a booked visit on which its reminder goes; null for no reminders.</summary>
    public int? ReminderDays { get; set; } = 1;

    /// <summary>The local time from which routine messages may be claimed; null for no limit.</summary>
    public TimeOnly? SendFrom { get; set; }

    /// <summary>The local time from which they may not; null for no limit.</summary>
    public TimeOnly? SendUntil { get; set; }

    /// <summary>The share of donors who get no routine invitation, so that what invitations cause can be measured.</summary>
    public double HoldoutShare { get; set; }

    /// <summary>What one message costs, in any currency.</summary>
    public double? MessageCost { get; set; }

    /// <summary>The day from which periods are counted: that of the first run that had any donors.</summary>
    [JsonIgnore]
    public DateOnly? FirstPeriodStart { get; set; }

    [JsonIgnore]
    public TimeZoneInfo Zone => TimeZoneInfo.FindSystemTimeZoneById(TimeZone);

    public DateOnly DateAt(DateTimeOffset instant) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(instant, Zone).DateTime);

    /// <summary>
    /// When the region's clocks first reach a time. For one that a clock change skips, that is the change itself.
    /// </summary>
    public DateTimeOffset InstantAt(DateOnly date, TimeOnly time)
    {
        // Converts only from UTC: TimeZoneInfo misjudges skipped hours in zones such as Dublin, whose winter is the
        // exception.
        var zone = Zone;
        var local = new DateTimeOffset(date, time, TimeSpan.Zero);
        var instant = local - new[] { zone.GetUtcOffset(local.AddDays(-1)), zone.GetUtcOffset(local.AddDays(1)) }.Max();
        while (instant + zone.GetUtcOffset(instant) < local)
        {
            instant = instant.AddMinutes(1);
        }

        return instant;
    }

    public DateTimeOffset EndOf(DateOnly date) => InstantAt(date.AddDays(1), TimeOnly.MinValue);

    /// <summary>The dates that a notification of this day may invite to.</summary>
    public Period VisitWindowOf(DateOnly date) =>
        new(date.AddDays(NoticeDays), date.AddDays(NoticeDays + VisitDays - 1));

    public Period PeriodOf(DateOnly date)
    {
        var daysIn = (date.DayNumber - (FirstPeriodStart ?? date).DayNumber) % PeriodDays;
        var from = date.AddDays(-((daysIn + PeriodDays) % PeriodDays));
        return new Period(from, from.AddDays(PeriodDays - 1));
    }
}

/// <summary>A range of dates, both ends included.</summary>
internal sealed record Period(DateOnly From, DateOnly To)
{
    public int CountDays() => To.DayNumber - From.DayNumber + 1;

    public IEnumerable<DateOnly> Dates() => Enumerable.Range(0, CountDays()).Select(From.AddDays);
}
