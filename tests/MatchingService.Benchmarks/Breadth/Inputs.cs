using MatchingService.Benchmarks.Limits;

namespace MatchingService.Benchmarks.Breadth;

/// <summary>The synthetic files and bodies of a <see cref="World"/>.</summary>
internal static class Inputs
{
    public static readonly string[] Groups = ["O+", "A+", "B+", "AB+", "O-", "A-", "B-", "AB-"];

    private static readonly string[] Outcomes = ["donated", "donated", "donated", "cancelled", "noShow"];

    public static byte[] DonorList(World w, string prefix, int usual = 10_000) =>
        Csv(w, "id,latitude,longitude,bloodType,age,sex", usual, at =>
            $"{prefix}{at},{Place(w)},{Groups[w.Random.Next(8)]},{w.Random.Next(19, 60)},{(at % 2 == 0 ? "f" : "m")}"
        );

    public static byte[] SiteList(World w, string prefix, int usual, string kind = "static") =>
        Csv(w, "id,name,latitude,longitude,kind,slots,closedOnHolidays", usual, at =>
            $"{prefix}{at},Site {prefix}{at},{Place(w)},{kind},{w.Random.Next(5, 40)},yes"
        );

    /// <summary>Eight weeks for each site.</summary>
    public static byte[] Availability(World w) =>
        Csv(w, "recipientId,date,slots", 50 * 56, at => $"r{at / 56},{w.Day(at % 56)},{w.Random.Next(5, 40)}");

    /// <summary>Ten drives and a weekly series for each site, from three months on.</summary>
    public static byte[] Drives(World w) =>
        LargeFiles.Calendar(w.Size(550), at =>
            $"UID:{w.Number}-{at}\nDTSTART:{w.Today.AddDays(90 + w.Random.Next(200)):yyyyMMdd}T090000Z\nDURATION:PT4H\n"
            + $"X-RECIPIENT-ID:r{at / 11}\n{(at % 11 == 0 ? "RRULE:FREQ=WEEKLY;COUNT=20" : "SUMMARY:Drive")}"
        );

    public static byte[] Bookings(World w, string prefix, int usual, bool arePast) =>
        Csv(w, "id,donorId,recipientId,date,status", usual, at =>
            $"{prefix}{at},{w.AnyDonor()},{w.AnySite()},"
            + (arePast ? $"{w.Day(-w.Random.Next(1, 365))},{Outcomes[at % 5]}" : $"{w.Day(w.Random.Next(1, 8))},booked")
        );

    public static byte[] DonationLog(World w) =>
        Csv(w, "donorId,centre,date", 3_000, _ => $"{w.AnyDonor()},{w.AnySite()},{w.Day(-w.Random.Next(1, 700))}");

    /// <summary>Half a year at the usual size.</summary>
    public static byte[] Flows(World w) =>
        Csv(w, "date,bloodType,issued,collected", 8 * 180, at =>
            $"{w.Day(-1 - (at / 8))},{Groups[at % 8]},{w.Scale * w.Random.Next(3, 9)},{w.Scale * w.Random.Next(3, 9)}"
        );

    /// <summary>Each group in each of the other regions.</summary>
    public static byte[] Stock(World w) =>
        Csv(w, "region,bloodType,days", 8 * 3, at => $"g{at / 8},{Groups[at % 8]},{w.Random.Next(1, 9)}");

    public static byte[] Holidays(World w) => Csv(w, "date,name", 20, at => $"{Holiday(w, at)},Feast {at % 12}");

    public static string Holiday(World w, int number) => w.Day(200 - (30 * number) - w.Random.Next(20));

    public static object Experiment(World w, int firstDay, string region = "default") =>
        new
        {
            region,
            from = w.Day(firstDay),
            to = w.Day(firstDay + 2),
            arms = ((string[])["rand", "max"]).Select(name => new
            {
                name,
                share = 0.5,
                policy = new { name },
            }),
        };

    public static object Acks(World w) =>
        w.Last!.Items().Select(one => new { id = one.Text("id"), status = "sent" }).ToList() is { Count: > 0 } acks
            ? acks
            : throw new InvalidOperationException("There was nothing left to claim.");

    private static string Place(World w) => FormattableString.Invariant($"{w.Degrees(18)},{w.Degrees(73)}");

    private static byte[] Csv(World w, string header, int usual, Func<int, string> row) =>
        LargeFiles.Text(header, w.Size(usual), row);
}
