using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace MatchingService.Benchmarks.Scale;

/// <summary>Seconds by the clock, and of CPU in the service and in PostgreSQL.</summary>
internal readonly record struct Cost(double Seconds, double Service, double Database)
{
    public double Cpu => Service + Database;

    public static Cost Mean(IReadOnlyCollection<Cost> costs) =>
        new(costs.Average(one => one.Seconds), costs.Average(one => one.Service), costs.Average(one => one.Database));

    public override string ToString() => $"{Seconds:F2} s, with {Service:F2} + {Database:F2} of CPU";
}

/// <summary>
/// Times work by CPU too, which other programs on the machine change far less than the clock. PostgreSQL's part has its
/// parallel and background workers in it, and is NaN except on Linux.
/// </summary>
internal sealed class CpuClock(ServiceProcess service, string postmaster)
{
    private const double TicksEachSecond = 100;

    public static async Task<CpuClock> Of(ServiceProcess service, string database) =>
        new(
            service,
            (await TestPostgres.Query<string>(database, "SELECT pg_read_file('postmaster.pid')"))[0].Split('\n')[0]
        );

    public async Task<Cost> Time(Func<Task> work)
    {
        var (own, database) = (ServiceSeconds(), DatabaseSeconds());
        var watch = Stopwatch.StartNew();
        await work();
        return new(watch.Elapsed.TotalSeconds, ServiceSeconds() - own, DatabaseSeconds() - database);
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // The clock of a process, as clock_getcpuclockid(3) names it. It counts nanoseconds, where /proc has hundredths.
    private static double SecondsOf(int pid) =>
        ReadClock((~pid << 3) | 2, out var time) == 0
            ? time.Seconds + (time.Nanoseconds / 1e9)
            : throw new IOException($"The process {pid} has ended.");

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, out Timespec time);

    private double ServiceSeconds()
    {
        service.Process.Refresh();
        return OperatingSystem.IsLinux()
            ? SecondsOf(service.Process.Id)
            : service.Process.TotalProcessorTime.TotalSeconds;
    }

    // In user and in kernel mode.
    private double SecondsOfEndedChildren() =>
        File.ReadAllText($"/proc/{postmaster}/stat").Split(')')[^1].Split(' ')[14..16].Sum(Number) / TicksEachSecond;

    private double DatabaseSeconds()
    {
        string Children() => File.ReadAllText($"/proc/{postmaster}/task/{postmaster}/children");

        // A child that ends meanwhile would count twice, or not at all.
        while (OperatingSystem.IsLinux())
        {
            var children = Children();
            try
            {
                var living = $"{children}{postmaster}".Split(' ').Sum(pid => SecondsOf(Number(pid)));
                var ended = SecondsOfEndedChildren();
                if (children == Children())
                {
                    return living + ended;
                }
            }
            catch (IOException) when (children != Children()) { }
        }

        return double.NaN;
    }

    private readonly record struct Timespec(long Seconds, long Nanoseconds);
}
