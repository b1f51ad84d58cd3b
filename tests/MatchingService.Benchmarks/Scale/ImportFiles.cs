using System.Text;

namespace MatchingService.Benchmarks.Scale;

/// <summary>Synthetic files for the reference load. Their rows name donors, sites and dates at random, in no order.</summary>
internal sealed class ImportFiles(int donors)
{
    private const string BookingHeader = "id,donorId,recipientId,date,status";
    private const string LogPath = "/feedback/import?action=donation";

    private readonly Random random = new(3);

    public ImportFile Donors => field ??= new("Donors", "/donors/import", ReferenceLoad.DonorLines(donors));

    public ImportFile History =>
        field ??= new(
            "A year of bookings",
            "/bookings/import",
            Lines(BookingHeader, RowsFor(donors), at => $"past{at},{Visit(PastDay())},{Outcome()}")
        );

    public ImportFile Live =>
        field ??= new(
            "Live bookings",
            "/bookings/import",
            Lines(BookingHeader, donors, at => $"live{at},{Visit(random.Next(2, 28))},booked")
        );

    public ImportFile Log =>
        field ??= new("A log", LogPath, Lines("donorId,date", RowsFor(donors), _ => $"{Donor()},{Date(PastDay())}"));

    public ImportFile CentreLog =>
        field ??= new(
            "A log with centres",
            LogPath,
            Lines("donorId,Centre,date", RowsFor(donors), _ => Visit(PastDay()))
        );

    /// <summary>As many dates as there are donors.</summary>
    public ImportFile Availability =>
        field ??= new(
            "Availability",
            "/availability/import",
            Lines("recipientId,date,slots", donors, at =>
                $"r{at % ReferenceLoad.Recipients},{Date(at / ReferenceLoad.Recipients)},5000"
            )
        );

    public static int RowsFor(int donors) => donors * 5 / 3;

    private static IEnumerable<string> Lines(string header, int rows, Func<int, string> row) =>
        Enumerable.Range(0, rows).Select(row).Prepend(header);

    private static string Date(int day) => $"{ReferenceLoad.Start.AddDays(day):O}";

    private string Donor() => $"d{random.Next(donors):0000000}";

    private string Visit(int day) => $"{Donor()},r{random.Next(ReferenceLoad.Recipients)},{Date(day)}";

    private int PastDay() => -random.Next(1, 365);

    private string Outcome() =>
        random.Next(100) switch
        {
            < 70 => "donated",
            < 85 => "cancelled",
            < 97 => "noShow",
            _ => "deferred",
        };
}

internal sealed class ImportFile(string name, string path, IEnumerable<string> lines)
{
    public string Name => name;

    public string Path => path;

    public byte[] Bytes { get; } = Encoding.UTF8.GetBytes(string.Join('\n', lines));
}
