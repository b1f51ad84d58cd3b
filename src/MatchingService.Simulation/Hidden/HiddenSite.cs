using MatchingService.Core;
using MatchingService.Core.Graphs;
using static MatchingService.Core.Weekday;

namespace MatchingService.Simulation.Hidden;

/// <summary>What a service may be told of a site: a bank, or a drive.</summary>
/// <param name="OpensOn">0 for a site that has always been there.</param>
internal sealed record HiddenSite(string Id, GeoPoint Place, int OpensOn = 0)
{
    private static readonly Weekday[]?[] Weeks = [null, [Mon, Tue, Wed, Thu, Fri, Sat], [Mon, Tue, Wed, Thu, Fri]];

    /// <summary>Null is every day.</summary>
    public IReadOnlyList<Weekday>? OpenWeekdays { get; init; }

    /// <summary>Bookings a day. Null is no limit.</summary>
    public int? Slots { get; init; }

    /// <summary>The only days on which a drive is open. Null for a bank.</summary>
    public IReadOnlyList<int>? DriveDays { get; init; }

    public bool IsDrive => DriveDays is not null;

    /// <summary>The banks, then the drives, and last the bank that opens late.</summary>
    public static HiddenSite[] Draw(WorldOptions options)
    {
        GeoPoint[] places =
        [
            .. options.City.Places(options.Sites + 1 + options.Drives.Count, options.Seed, DrawStream.RecipientPlace),
        ];
        HiddenSite Bank(int at, int opensOn) =>
            new($"{options.IdPrefix}site-{at:00}", places[at], opensOn)
            {
                OpenWeekdays = options.OpenEveryDay ? null : Weeks[at % Weeks.Length],
                Slots = options.Slots,
            };
        return
        [
            .. Enumerable.Range(0, options.Sites).Select(at => Bank(at, opensOn: 0)),
            .. options.Drives.Select(
                (drive, at) =>
                    new HiddenSite($"{options.IdPrefix}drive-{at:00}", places[options.Sites + 1 + at])
                    {
                        Slots = drive.Slots,
                        DriveDays = drive.Days,
                    }
            ),
            .. options.NewSiteDay is { } day ? [Bank(options.Sites, day)] : Array.Empty<HiddenSite>(),
        ];
    }

    public bool IsBankOn(int day) => !IsDrive && OpensOn <= Math.Max(day, 0);

    public bool IsOpenOn(int day, WorldOptions options) =>
        DriveDays?.Contains(day)
        ?? (IsBankOn(day) && OpenWeekdays?.Contains(Weekdays.Of(options.DateOf(day))) != false);
}
