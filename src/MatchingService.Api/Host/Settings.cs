using MatchingService.Api.Access;
using MatchingService.Api.Features.Dashboard;
using MatchingService.Api.Features.Webhooks;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Core;
using MatchingService.Engine;
using MatchingService.Storage;

namespace MatchingService.Api.Host;

/// <summary>The settings under <c>Matching</c>, shared out among the layers that own them.</summary>
internal sealed record Settings(
    StorageOptions Storage,
    EngineOptions Engine,
    WebhookOptions Webhooks,
    AccessOptions Access,
    RequestLimits Requests,
    JobOptions Jobs,
    MapOptions Map,
    ProxyOptions Proxy
)
{
    /// <summary>Every setting's name, without the <c>Matching__</c> before it.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [.. typeof(Settings).GetConstructors()[0].GetParameters().SelectMany(layer => NamesIn(layer.ParameterType))];

    /// <exception cref="BadInputException">A setting is unknown, of the wrong type or out of range.</exception>
    public static Settings Read(IConfiguration configuration)
    {
        var section = configuration.GetSection("Matching");
        var unknown = section
            .GetChildren()
            .FirstOrDefault(given => !Names.Contains(given.Key, StringComparer.OrdinalIgnoreCase));
        if (unknown is not null)
        {
            throw new BadInputException($"A setting under Matching is not valid. There is no setting '{unknown.Key}'.");
        }

        var settings = new Settings(
            Bind<StorageOptions>(section),
            Bind<EngineOptions>(section),
            Bind<WebhookOptions>(section),
            Bind<AccessOptions>(section),
            Bind<RequestLimits>(section),
            Bind<JobOptions>(section),
            Bind<MapOptions>(section),
            Bind<ProxyOptions>(section)
        );
        var errors = settings.Validate();
        return errors.Any ? throw new BadInputException(errors.ToProblem().ProblemDetails.Detail!) : settings;
    }

    private static IEnumerable<string> NamesIn(Type options) => options.GetProperties().Select(setting => setting.Name);

    // A layer is shown only its own settings, so that the binder can refuse a misspelt name further down.
    private static T Bind<T>(IConfigurationSection section)
        where T : new()
    {
        var own = NamesIn(typeof(T))
            .SelectMany(name => section.GetSection(name).AsEnumerable())
            .Where(setting => setting.Value is not null);
        var options = new T();
        try
        {
            var shown = new ConfigurationBuilder().AddInMemoryCollection(own).Build().GetSection(section.Path);
            shown.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
            return options;
        }
        catch (InvalidOperationException exception)
        {
            var cause = $"{exception.GetBaseException().Message} {exception.Message}";
            throw new BadInputException($"A setting under Matching is not valid. {cause}", exception);
        }
    }

    private FieldErrors Validate() =>
        new FieldErrors()
            .Range("Matching__Workers", Jobs.Workers, 1, 64)
            .Range("Matching__PlanSeconds", Engine.PlanSeconds, 0, 3_600)
            .Range("Matching__MaxPlanEdgeDays", Engine.MaxPlanEdgeDays, 1, 50_000_000)
            .Range("Matching__PlanSampleDonors", Engine.PlanSampleDonors, 100, 1_000_000)
            .Range("Matching__AttributionDays", Engine.AttributionDays, 0, 365)
            .Range("Matching__RetentionDays", Engine.RetentionDays, 1, 36_500)
            .Range("Matching__RequestsPerMinute", Access.RequestsPerMinute, 1, int.MaxValue)
            .Range("Matching__MaxJsonBytes", Requests.MaxJsonBytes, 1, int.MaxValue)
            .Range("Matching__MaxImportBytes", Requests.MaxImportBytes, 1, long.MaxValue)
            .Range("Matching__MaxUnpackedXlsxBytes", Engine.MaxUnpackedXlsxBytes, 1, long.MaxValue)
            .Range("Matching__MaxModelBytes", Requests.MaxModelBytes, 1, 1 << 29)
            .Require(
                Map.IsValid(),
                "Matching__MapTiles",
                "must be an address on one host with {z}, {x} and {y}, such as https://tiles.example/{z}/{x}/{y}.png"
            )
            .Require(
                Proxy.IsValid(),
                "Matching__PathBase",
                "must be a path such as /matching, in letters, digits and - . _ ~"
            )
            .Require(
                !Access.Jwt.IsOn
                    || (
                        Uri.TryCreate(Access.Jwt.Authority, UriKind.Absolute, out var authority)
                        && (authority.Scheme == "https" || (authority.Scheme == "http" && authority.IsLoopback))
                    ),
                "Matching__Jwt__Authority",
                "must be an https address"
            )
            .Require(
                !Access.Jwt.IsOn || !string.IsNullOrEmpty(Access.Jwt.Audience),
                "Matching__Jwt__Audience",
                "is required with an authority, or tokens meant for other services would pass"
            )
            .Require(
                !string.IsNullOrWhiteSpace(Access.Jwt.RegionsClaim),
                "Matching__Jwt__RegionsClaim",
                "must name a claim, or every token would reach every region"
            );
}
