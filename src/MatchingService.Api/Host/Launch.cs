using MatchingService.Api.Access;

namespace MatchingService.Api.Host;

/// <summary>How this process was asked to run.</summary>
internal sealed record Launch
{
    public const string DefaultUrls = "http://127.0.0.1:8080";

    public string? Urls { get; init; }

    /// <summary>Where the private PostgreSQL keeps its data, if no connection string names another.</summary>
    public string? DataDirectory { get; init; }

    public bool Sandbox { get; init; }

    public ProcessRole Role { get; init; }

    /// <summary>Settings that take precedence over the environment.</summary>
    public IReadOnlyDictionary<string, string?> Overrides { get; init; } = new Dictionary<string, string?>();

    /// <summary>Set by <c>matching demo</c> alone, and never by the environment.</summary>
    public DemoKey? Demo { get; init; }

    /// <summary>Adds a command's own steps around each request, outside authentication.</summary>
    public Action<WebApplication>? Middleware { get; init; }

    public Settings ReadSettings() => Settings.Read(ReadConfiguration());

    public IConfigurationRoot ReadConfiguration() =>
        new ConfigurationBuilder().AddEnvironmentVariables().AddInMemoryCollection(Overrides).Build();
}

internal enum ProcessRole
{
    All,

    /// <summary>Answers HTTP and runs no jobs.</summary>
    Api,

    /// <summary>Runs jobs, and answers only probes and /metrics.</summary>
    Worker,
}
