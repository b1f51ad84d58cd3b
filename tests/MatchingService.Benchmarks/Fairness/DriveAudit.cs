using System.Text.Json.Nodes;
using MatchingService.Benchmarks.Scale;
using MatchingService.Core.Graphs;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>Judges a period's drives from what was stored, and from no figure of a plan's.</summary>
/// <param name="report">The period's fairness.</param>
internal sealed class DriveAudit(ApiClient api, string database, JsonNode report, double gamma)
{
    private const int K = 14;

    /// <summary>The dates whose runs are all in the period.</summary>
    public async Task<List<DriveDate>> Dates(PeriodDrive[] drives)
    {
        const int Last = PeriodDrive.FirstRun + PeriodDrive.Dates - 1;
        var need = await api.List($"/metrics/need?from={DateOf(0)}&to={DateOf(Last)}");
        var dates = new List<DriveDate>();
        foreach (var drive in drives)
        {
            var own = need.FindAll(item => item.Text("recipientId") == drive.Id);
            var ended = drive
                .Days.Where(day => day <= Last)
                .Select(day => new DriveDate(
                    drive,
                    day,
                    own.Single(item => item.Text("date") == DateOf(day)).Number("expected")
                ))
                .ToList();
            foreach (var date in ended)
            {
                dates.Add(date.IsFilled ? date : await WithOtherDonors(date, ended.Count(one => !one.IsFilled)));
            }
        }

        return dates;
    }

    private static string DateOf(int day) => $"{ReferenceLoad.Start.AddDays(day):O}";

    /// <summary>
    /// Counts the donors in reach who were due on one of the date's runs, and were invited to no drive. Each counts as the
    /// date's mean invitation, or without any as the region's. Those were picked, so this errs against the service.
    /// </summary>
    /// <param name="shortDates">How many of the drive's dates share what its banks can spare.</param>
    private async Task<DriveDate> WithOtherDonors(DriveDate date, int shortDates)
    {
        var (first, last) = (DateOf(date.Day - PeriodDrive.FirstRun), DateOf(date.Day - PeriodDrive.LastRun));
        var due = await TestPostgres.Query<object[]>(
            database,
            $"""
            SELECT ROW(latitude, longitude, coalesce(recipient_id, '')) FROM donors
            LEFT JOIN notifications ON donor_id = donors.id AND date BETWEEN '{first}' AND '{last}'
            WHERE cycle_start <= '{last}' AND ('{last}' - cycle_start) % {K} <= {PeriodDrive.FirstRun
                - PeriodDrive.LastRun}
                AND coalesce(recipient_id, '') NOT LIKE 'drive%'
            """
        );
        var weight = await TestPostgres.Query<double>(
            database,
            $"""
            SELECT coalesce(avg(weight) FILTER (WHERE recipient_id = '{date.Drive.Id}' AND visit_date = '{DateOf(
                date.Day
            )}'), avg(weight))
            FROM notifications
            """
        );
        var byBank = due.Where(row =>
                date.Drive.Place.DistanceKm(new GeoPoint((double)row[0], (double)row[1])) <= PeriodDrive.RadiusKm
            )
            .AggregateBy(row => (string)row[2], 0.0, (total, _) => total + weight[0])
            .ToDictionary();
        var spare = SpareOf(byBank.ContainsKey);
        return date with
        {
            Others = byBank.Values.Sum(),
            Free = byBank.Sum(bank =>
                Math.Min(bank.Value, spare.GetValueOrDefault(bank.Key, double.PositiveInfinity) / shortDates)
            ),
        };
    }

    /// <summary>
    /// The weight that each judged bank could give up. The greatest share cannot fall under the mean of the banks that
    /// have none of these donors, unless their own donors are left unasked. With no such bank, all could go to the drive.
    /// </summary>
    private Dictionary<string, double> SpareOf(Func<string, bool> hasTheseDonors)
    {
        var banks = report
            .Items("recipients")
            .Where(one =>
                one.Text("standing") == "assessed" && !one.Text("id").StartsWith("drive", StringComparison.Ordinal)
            )
            .ToLookup(one => hasTheseDonors(one.Text("id")));
        var owed = banks[false].Sum(one => one.Number("normalization"));
        var least = owed > 0 ? gamma * banks[false].Sum(one => one.Number("weight")) / owed : 0;
        return banks[true]
            .ToDictionary(
                one => one.Text("id"),
                one => Math.Max(0, one.Number("weight") - (least * one.Number("normalization")))
            );
    }
}
