using MatchingService.Benchmarks.Scale;
using MatchingService.Core.Graphs;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>How one date of a drive ended.</summary>
/// <param name="Expected">The visits that the service expects.</param>
/// <param name="Spare">About how many more its free donors would have brought.</param>
internal sealed record DriveDate(PeriodDrive Drive, int Day, double Expected, double Spare)
{
    private const double FilledShare = 0.85;

    public bool IsFilled => Expected >= FilledShare * Drive.Slots;

    /// <summary>It is short, and its donors could have filled it.</summary>
    public bool IsStarved => !IsFilled && Expected + Spare >= FilledShare * Drive.Slots;

    /// <summary>The dates whose runs are all in the period.</summary>
    public static async Task<List<DriveDate>> ReadAll(ApiClient api, string database, PeriodDrive[] drives)
    {
        var region = await api.Get("/regions/default").Ok();
        var need = await api.List(
            $"/metrics/need?from={ReferenceLoad.Start:O}&to={ReferenceLoad.Start.AddDays(PeriodDrive.FirstRun + PeriodDrive.Dates):O}"
        );
        var dates = new List<DriveDate>();
        foreach (var drive in drives)
        {
            foreach (var day in drive.Days.Where(day => day - PeriodDrive.LastRun < PeriodsBenchmark.Days))
            {
                var date = ReferenceLoad.Start.AddDays(day);
                var item = need.Single(item =>
                    item.Text("recipientId") == drive.Id && item.Text("date") == $"{date:O}"
                );
                var one = new DriveDate(drive, day, item.Number("expected"), Spare: 0);
                dates.Add(
                    one.IsFilled
                        ? one
                        : one with
                        {
                            Spare = await SpareOf(database, drive, date, region.Count("k"), region.Number("radiusKm")),
                        }
                );
            }
        }

        return dates;
    }

    public override string ToString() =>
        $"{Drive.Id} on day {Day}: {Expected:F1} of {Drive.Slots} slots, and free donors for {Spare:F1} more{(IsStarved ? ": starved" : "")}";

    // A donor is free who is in reach, was due on one of the date's runs, and was invited to no drive. Each counts as the
    // date's mean invitation, or without any as the region's. Those were picked, so this errs against the service.
    private static async Task<double> SpareOf(string database, PeriodDrive drive, DateOnly date, int k, double radiusKm)
    {
        var (first, last) = (date.AddDays(-PeriodDrive.FirstRun), date.AddDays(-PeriodDrive.LastRun));
        var free = await TestPostgres.Query<double[]>(
            database,
            $"""
            SELECT ARRAY[latitude, longitude] FROM donors
            WHERE cycle_start <= '{last:O}' AND ('{last:O}' - cycle_start) % {k} <= {last.DayNumber - first.DayNumber}
                AND id NOT IN (
                    SELECT donor_id FROM notifications WHERE recipient_id LIKE 'drive%' AND date BETWEEN '{first:O}' AND '{last:O}')
            """
        );
        var weight = await TestPostgres.Query<double>(
            database,
            $"""
            SELECT coalesce(avg(weight) FILTER (WHERE recipient_id = '{drive.Id}' AND visit_date = '{date:O}'), avg(weight))
            FROM notifications
            """
        );
        return weight[0] * free.Count(place => drive.Place.DistanceKm(new GeoPoint(place[0], place[1])) <= radiusKm);
    }
}
