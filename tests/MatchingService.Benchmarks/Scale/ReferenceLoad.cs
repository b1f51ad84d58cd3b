using MatchingService.Storage.Records;

namespace MatchingService.Benchmarks.Scale;

/// <summary>
/// A synthetic region: 500 recipients, a tenth of them drives, and donors spread evenly so that each has about 65 in
/// range.
/// </summary>
internal static class ReferenceLoad
{
    public const int Recipients = 500,
        Days = 90;

    public static readonly DateOnly Start = new(2026, 3, 2);

    private const double SideDegrees = 0.612;
    private static readonly string[] Groups = ["O+", "O+", "O+", "A+", "A+", "B+", "B+", "B+", "AB+", "O-"];

    public static IEnumerable<string> RecipientLines()
    {
        var random = new Random(1);
        return Enumerable
            .Range(0, Recipients)
            .Select(at => $"r{at},{Place(random)},{(IsDrive(at) ? "event" : "static")}")
            .Prepend("id,latitude,longitude,kind");
    }

    /// <summary>The forecasts of every day, or with <paramref name="day"/> that day's realizations.</summary>
    public static IEnumerable<string> AvailabilityLines(int? day = null)
    {
        var random = new Random(day ?? 0);
        static double Chance(int recipient, int day) => (day + recipient) / 4 % 2 == 0 ? 0.9 : 0.1;
        var drives = Enumerable.Range(0, Recipients).Where(IsDrive);
        return day is { } today
            ? drives
                .Select(at => $"r{at},{Start.AddDays(today):O},{random.NextDouble() < Chance(at, today)}")
                .Prepend("recipientId,date,available")
            : drives
                .SelectMany(at =>
                    Enumerable.Range(0, Days).Select(ahead => $"r{at},{Start.AddDays(ahead):O},{Chance(at, ahead)}")
                )
                .Prepend("recipientId,date,probability");
    }

    public static IEnumerable<string> DonorLines(int count)
    {
        var random = new Random(2);
        return DonorLines(Enumerable.Range(0, count).Select(_ => Place(random)), "d", random);
    }

    /// <param name="places">Each as "latitude,longitude".</param>
    public static IEnumerable<string> DonorLines(IEnumerable<string> places, string prefix, Random random)
    {
        return places
            .Select(
                (place, at) =>
                    $"{prefix}{at:0000000},{place},{Groups[random.Next(Groups.Length)]},{random.Next(18, 66)},Town "
                    + $"{random.Next(20)},{random.Next(1_000)},"
                    + $"{random.Next(10)},{random.Next((int)Donor.MaxActiveDays)},{Start.AddDays(-random.Next(3_000)):O}"
            )
            .Prepend("id,latitude,longitude,bloodType,age,city,friendCount,hubViews30d,activeDays30d,joinedOn");
    }

    private static bool IsDrive(int recipient) => recipient % 10 == 0;

    private static string Place(Random random) =>
        $"{18 + (SideDegrees * random.NextDouble()):F6},{73 + (SideDegrees * random.NextDouble()):F6}";
}
