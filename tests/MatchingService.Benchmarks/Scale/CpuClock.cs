using System.Diagnostics;
using System.Globalization;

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

    // A process's own time in user and kernel mode, and then that of its children that have ended.
    private static long TicksOf(string pid) =>
        File.ReadAllText($"/proc/{pid}/stat")
            .Split(')')[^1]
            .Split(' ')[12..16]
            .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture));

    private double ServiceSeconds()
    {
        service.Process.Refresh();
        return service.Process.TotalProcessorTime.TotalSeconds;
    }

    private double DatabaseSeconds()
    {
        string Children() => File.ReadAllText($"/proc/{postmaster}/task/{postmaster}/children");

        // A child that ends meanwhile would count twice, or not at all.
        while (OperatingSystem.IsLinux())
        {
            var children = Children();
            try
            {
                var ticks = $"{children}{postmaster}".Split(' ').Sum(TicksOf);
                if (children == Children())
                {
                    return ticks / TicksEachSecond;
                }
            }
            catch (IOException) when (children != Children()) { }
        }

        return double.NaN;
    }
}
