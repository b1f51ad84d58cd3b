using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Rules;

/// <summary>
/// What a donor has given, and the days on which the bars from that end. Days are day numbers, and 0 is no bar.
/// </summary>
internal readonly struct DonationHistory
{
    /// <summary>The properties of a donor that it is made of.</summary>
    public static readonly string[] Fields =
    [
        nameof(Donor.LastDonatedOn),
        nameof(Donor.ReportedDonationOn),
        nameof(Donor.DonationDates),
        nameof(Donor.DonationProducts),
    ];

    private readonly DateOnly? listed;
    private readonly DateOnly? reported;
    private readonly DateOnly[]? dates;
    private readonly Product[]? products;

    /// <param name="listed">See <see cref="Donor.LastDonatedOn"/>.</param>
    /// <param name="reported">See <see cref="Donor.ReportedDonationOn"/>.</param>
    /// <param name="dates">
    /// See <see cref="Donor.DonationDates"/>. Either of the other two that is not among them was whole blood.
    /// </param>
    public DonationHistory(DateOnly? listed, DateOnly? reported, DateOnly[]? dates, Product[]? products)
    {
        this.dates = dates;
        this.products = products;
        this.listed = listed is { } date && dates?.Contains(date) != true ? listed : null;
        this.reported = reported is { } other && other != listed && dates?.Contains(other) != true ? reported : null;
    }

    private int Count => (dates?.Length ?? 0) + 2;

    /// <summary>The first day on which every donation's interval is over.</summary>
    public int IntervalEnd(RegionRules rules, Sex? sex)
    {
        var end = 0;
        for (var index = 0; index < Count; index++)
        {
            if (At(index, out var product) is { } date)
            {
                end = Math.Max(end, date.DayNumber + rules.LimitsOf(product, sex).IntervalDays);
            }
        }

        return end;
    }

    /// <summary>The first day with fewer donations of a product than its cap in the 365 days up to it.</summary>
    public int CapEnd(RegionRules rules, Sex? sex, Product product)
    {
        var cap = rules.LimitsOf(product, sex).MaxPerYear;
        if (cap is null or 0)
        {
            return cap is null ? 0 : FreeDays.Never;
        }

        var days = Count <= 64 ? stackalloc int[Count] : new int[Count];
        var given = 0;
        for (var index = 0; index < Count; index++)
        {
            if (At(index, out var kind) is { } date && kind == product)
            {
                days[given++] = date.DayNumber;
            }
        }

        days[..given].Sort();
        return given < cap ? 0 : days[given - cap.Value] + DonationRule.YearDays;
    }

    /// <summary>The donations of any product in the 365 days up to a day.</summary>
    public int CountInYearTo(DateOnly day)
    {
        var given = 0;
        for (var index = 0; index < Count; index++)
        {
            given += day.DayNumber - At(index, out _)?.DayNumber < DonationRule.YearDays ? 1 : 0;
        }

        return given;
    }

    private DateOnly? At(int index, out Product product)
    {
        product = index < 2 ? Product.Whole : products![index - 2];
        return index switch
        {
            0 => listed,
            1 => reported,
            _ => dates![index - 2],
        };
    }
}
