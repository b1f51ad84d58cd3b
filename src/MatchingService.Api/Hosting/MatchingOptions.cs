using MatchingService.Core;
using MatchingService.Core.Planning;

namespace MatchingService.Api.Hosting;

/// <summary>The settings under <c>Matching</c>. docs/configuration.md describes each.</summary>
internal sealed class MatchingOptions
{
    public string? AdminKey { get; set; }

    public string? PostgresBin { get; set; }

    public bool MigrateOnStart { get; set; } = true;

    /// <summary>Whether days run by themselves. Unset means yes, except in a sandbox.</summary>
    public bool? Scheduler { get; set; }

    public int Workers { get; set; } = 4;

    public long Seed { get; set; } = 1;

    public double PlanSeconds { get; set; } = 60;

    public int MaxPlanEdgeDays { get; set; } = 300_000;

    public int PlanSampleDonors { get; set; } = 20_000;

    public int AttributionDays { get; set; } = 7;

    public string? TrainingSchedule { get; set; }

    public int? RetentionDays { get; set; }

    public int RequestsPerMinute { get; set; } = 60_000;

    public long MaxJsonBytes { get; set; } = 8 << 20;

    public long MaxImportBytes { get; set; } = 2L << 30;

    public long MaxUnpackedXlsxBytes { get; set; } = 1L << 30;

    public long MaxModelBytes { get; set; } = 64 << 20;

    public JwtOptions Jwt { get; set; } = new();

    /// <exception cref="BadInputException">A setting is unknown, of the wrong type or out of range.</exception>
    public static MatchingOptions Read(IConfiguration configuration)
    {
        var options = new MatchingOptions();
        var section = configuration.GetSection("Matching");
        try
        {
            section.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException exception)
        {
            throw new BadInputException(
                $"A setting under Matching is not valid. {exception.GetBaseException().Message} {exception.Message}",
                exception
            );
        }

        var errors = options.Validate();
        return errors.Any ? throw new BadInputException(errors.ToProblem().ProblemDetails.Detail!) : options;
    }

    public PlanOptions PlanLimits(CancellationToken cancellation) =>
        new()
        {
            TimeLimit = TimeSpan.FromSeconds(PlanSeconds),
            MaxEdgeDays = MaxPlanEdgeDays,
            Cancellation = cancellation,
        };

    private FieldErrors Validate() =>
        new FieldErrors()
            .Range("Matching__Workers", Workers, 1, 64)
            .Range("Matching__PlanSeconds", PlanSeconds, 0, 3_600)
            .Range("Matching__MaxPlanEdgeDays", MaxPlanEdgeDays, 1, 50_000_000)
            .Range("Matching__PlanSampleDonors", PlanSampleDonors, 100, 1_000_000)
            .Range("Matching__AttributionDays", AttributionDays, 0, 365)
            .Range("Matching__RetentionDays", RetentionDays, AttributionDays + 1, 36_500)
            .Range("Matching__RequestsPerMinute", RequestsPerMinute, 1, int.MaxValue)
            .Range("Matching__MaxJsonBytes", MaxJsonBytes, 1, int.MaxValue)
            .Range("Matching__MaxImportBytes", MaxImportBytes, 1, long.MaxValue)
            .Range("Matching__MaxUnpackedXlsxBytes", MaxUnpackedXlsxBytes, 1, long.MaxValue)
            .Range("Matching__MaxModelBytes", MaxModelBytes, 1, 1 << 29)
            .Require(
                !Jwt.IsOn
                    || (
                        Uri.TryCreate(Jwt.Authority, UriKind.Absolute, out var authority)
                        && (authority.Scheme == "https" || (authority.Scheme == "http" && authority.IsLoopback))
                    ),
                "Matching__Jwt__Authority",
                "must be an https address"
            )
            .Require(
                !Jwt.IsOn || !string.IsNullOrEmpty(Jwt.Audience),
                "Matching__Jwt__Audience",
                "is required with an authority, or tokens meant for other services would pass"
            );
}
