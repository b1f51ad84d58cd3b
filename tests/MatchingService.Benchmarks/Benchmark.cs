namespace MatchingService.Benchmarks;

/// <summary>A measurement that prints its figures side by side. Every subclass is found and offered by name.</summary>
internal abstract class Benchmark
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <returns>Whether every figure reached its target.</returns>
    public abstract Task<bool> RunAsync(string[] args);
}
