namespace MatchingService.Api.Tests.Engine.Snapshot.Rules;

/// <summary>
/// The manual's rules, written out the slow way with none of the service's code. Days count from
/// <see cref="TestService.Start"/>, and places are kilometres along one meridian.
/// </summary>
internal static class RuleChecker
{
    /// <summary>Every rule that an invitation would break.</summary>
    /// <param name="patients">Empty for any group.</param>
    public static IEnumerable<string> Broken(
        CheckedRegion region,
        CheckedDonor donor,
        CheckedSite site,
        int visit,
        double radiusKm,
        string[] patients
    )
    {
        var date = TestService.Start.AddDays(visit);
        var weekday = date.DayOfWeek.ToString()[..3].ToLowerInvariant();
        var age = date.Year - donor.BirthYear;
        string[] sexes = donor.Sex is null ? ["female", "male"] : [donor.Sex];
        var inYear = donor.Donations.Count(given => given.Product == site.Product && visit - given.Day < 365);
        (string Rule, bool IsBroken)[] rules =
        [
            ("opt-out", donor.OptedOut),
            ("pause", visit <= donor.PausedUntil),
            ("deferral", visit <= donor.DeferredUntil),
            ("too young", date.AddDays(1).Year - 1 - donor.BirthYear < (region.MinAge ?? 18)),
            ("too old", age > region.MaxAge),
            (
                "interval",
                sexes.Any(sex => donor.Donations.Any(given => visit - given.Day < Interval(region, given.Product, sex)))
            ),
            ("cap", sexes.Any(sex => inYear >= Cap(region, site.Product, sex))),
            ("weekday", donor.Weekdays?.Contains(weekday) == false),
            ("closed", site.Weekdays?.Contains(weekday) == false),
            (
                donor.RadiusKm is null ? "distance" : "own distance",
                donor.Places.All(km => Math.Abs(km - site.Km) > (donor.RadiusKm ?? radiusKm))
            ),
            (
                site.Product,
                donor.BloodType is not null
                    && patients.Length > 0
                    && !patients.Any(patient => Suits(donor.BloodType, patient, site.Product))
            ),
        ];
        return rules.Where(rule => rule.IsBroken).Select(rule => rule.Rule);
    }

    /// <summary>The gaps that a notification of this day would break.</summary>
    public static IEnumerable<string> BrokenGaps(CheckedRegion region, CheckedDonor donor, int day, bool isAppeal)
    {
        var since = day - donor.LastNotified;
        var hasConsented = isAppeal && donor.UrgentAppeals;
        (string Rule, bool IsBroken)[] rules =
        [
            ("K", !hasConsented && since < region.K),
            ("own gap", !hasConsented && since < donor.K),
            ("appeal gap", isAppeal && since < region.AppealGapDays),
        ];
        return rules.Where(rule => rule.IsBroken).Select(rule => rule.Rule);
    }

    private static int Interval(CheckedRegion region, string product, string sex) =>
        RulesOf(region, product, sex).FirstOrDefault()?.IntervalDays ?? region.DonationIntervalDays;

    private static int? Cap(CheckedRegion region, string product, string sex) =>
        RulesOf(region, product, sex).Select(rule => rule.MaxPerYear).FirstOrDefault(cap => cap is not null);

    private static IEnumerable<CheckedRule> RulesOf(CheckedRegion region, string product, string sex) =>
        region
            .DonationRules.Where(rule => rule.Product == product && (rule.Sex ?? sex) == sex)
            .OrderBy(rule => rule.Sex is null);

    private static bool Suits(string donor, string patient, string product)
    {
        var given = donor[..^1].Replace("O", "");
        var own = patient[..^1].Replace("O", "");
        return product switch
        {
            "plasma" => own.All(given.Contains),
            "platelets" => own == given,
            _ => given.All(own.Contains) && (donor[^1] == '-' || patient[^1] == '+'),
        };
    }
}

internal sealed record CheckedRule(string Product, string Sex, int IntervalDays, int? MaxPerYear);

/// <summary>Also the body of the region's PUT.</summary>
internal sealed record CheckedRegion(
    string Timing,
    int K,
    double RadiusKm,
    int NoticeDays,
    int VisitDays,
    int DonationIntervalDays,
    int? MinAge,
    int? MaxAge,
    int AppealGapDays,
    CheckedRule[] DonationRules
);

internal sealed record CheckedSite(string Name, double Km, string Product, string[] Patients, string[] Weekdays);

internal sealed class CheckedDonor(string name, int firstDay)
{
    public string Name => name;
    public int FirstDay => firstDay;

    /// <summary>Home first.</summary>
    public double[] Places { get; set; }
    public string BloodType { get; set; }
    public string Sex { get; set; }
    public int? BirthYear { get; set; }
    public int? K { get; set; }
    public double? RadiusKm { get; set; }
    public string[] Weekdays { get; set; }
    public bool UrgentAppeals { get; set; }
    public bool OptedOut { get; set; }
    public int? PausedUntil { get; set; }
    public int? DeferredUntil { get; set; }
    public int? LastNotified { get; set; }

    /// <summary>The last day on which they or their region's settings changed.</summary>
    public int ChangedOn { get; set; }
    public HashSet<(int Day, string Product)> Donations { get; } = [];
}
