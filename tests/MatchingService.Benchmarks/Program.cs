using System.Reflection;
using MatchingService.Benchmarks;

var benchmarks = Assembly
    .GetExecutingAssembly()
    .GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)))
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Name one benchmark:");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name, -12} {benchmark.Summary}"));
    return 2;
}

TestPostgres.KeepsFsync = true;
return await chosen.RunAsync(args[1..]) ? 0 : 1;
