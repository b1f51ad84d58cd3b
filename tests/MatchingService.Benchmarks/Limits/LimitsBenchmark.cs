using System.Diagnostics;

namespace MatchingService.Benchmarks.Limits;

/// <summary>Takes a real process with a heap of 1 GiB to each documented limit, and past it.</summary>
internal sealed class LimitsBenchmark : Benchmark
{
    public override string Name => "limits";

    public override string Summary => "The largest inputs and bursts, on a heap of 1 GiB. [CASE...]";

    public override async Task<bool> RunAsync(string[] args)
    {
        if (args.Except(LimitCases.All.Select(one => one.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no case '{unknown}'.");
        }

        await using var postgres = new TestPostgres();
        Console.WriteLine($"{"Case", -18}{"Seconds", 8}{"Peak MiB", 10}  Answers");
        var passed = true;
        foreach (var (name, prepare) in LimitCases.All.Where(one => args.Length == 0 || args.Contains(one.Name)))
        {
            var database = await TestPostgres.NewDatabase();
            await using var service = await ServiceProcess.Serve(
                ["--sandbox"],
                ("ConnectionStrings__Matching", database),
                ("DOTNET_GCHeapHardLimit", "0x40000000")
            );
            await service.Api.SetDay(LimitCases.Today);
            var calls = await prepare(service.Api, database);
            var watch = Stopwatch.StartNew();
            var answers = await Task.WhenAll(calls.Select(call => call.SendAsync(service.Api)));
            var fault = answers.Select(answer => answer.Fault).FirstOrDefault(fault => fault is not null)
                ?? (service.Log + service.Output).Split('\n').FirstOrDefault(line => line.Contains("OutOfMemory"));
            var counts = answers.CountBy(answer => answer.Status).Select(one => $"{one.Value} × {one.Key}");
            Console.WriteLine(
                $"{name, -18}{watch.Elapsed.TotalSeconds, 8:F1}{service.PeakMebibytes, 10:F0}  {string.Join(", ", counts)}"
                    + (fault is null ? "" : $"  MISSED: {fault[..Math.Min(fault.Length, 400)]}")
            );
            passed &= fault is null;
        }

        return passed;
    }
}

/// <summary>A request, with the status and the words that its answer must have.</summary>
internal sealed record LimitCall(HttpMethod Method, string Path, object? Body, int Status = 200, string Words = "")
{
    public double MostSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>How long after the others it is sent.</summary>
    public TimeSpan Delay { get; init; }

    public async Task<(int Status, string? Fault)> SendAsync(ApiClient api)
    {
        await Task.Delay(Delay);
        var watch = Stopwatch.StartNew();
        var answer = await api.Send(Method, Path, Body);
        var status = (int)answer.Status;
        return (
            status,
            status != Status || !answer.Text.Contains(Words) ? $"{Path} answered {status}: {answer.Text}"
            : watch.Elapsed.TotalSeconds > MostSeconds ? $"{Path} took {watch.Elapsed.TotalSeconds:F1} s"
            : null
        );
    }
}
