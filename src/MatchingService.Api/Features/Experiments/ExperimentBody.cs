using System.Globalization;
using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Experiments;

/// <summary>An A/B test of policies or models in one region. A new one needs its dates and its arms.</summary>
/// <example>
/// {"from": "2030-03-01", "to": "2030-03-28", "arms": [
/// {"name": "control", "share": 0.5, "policy": {"name": "rand"}},
/// {"name": "test", "share": 0.5, "policy": {"name": "max"}}]}
/// </example>
[ReadBackAs(typeof(ExperimentView))]
[KeepsWhatIsLeftOut]
internal record ExperimentBody
{
    private const int MaxArms = 10;

    // Room for three arms of 0.33.
    private const double ShareTolerance = 0.0101;

    /// <summary><c>default</c> unless given.</summary>
    public string? Region { get; init; }

    /// <summary>The first date, in the region's zone. Days that have already run stay outside the experiment.</summary>
    public required DateOnly From { get; init; }

    /// <summary>The last date.</summary>
    public required DateOnly To { get; init; }

    /// <summary>Two to ten arms, control first. Their shares add up to 1. A stored arm keeps what is left out of it.</summary>
    public required IReadOnlyList<ExperimentArm> Arms { get; init; }

    /// <summary>
    /// Decides the split. Random unless given; the same salt and shares put each donor in the same arm again.
    /// </summary>
    public string? Salt { get; init; }

    /// <summary>Each model that an arm names, once. It may be asked before <see cref="Validate"/>.</summary>
    public IEnumerable<NamedModel> NamedModels() =>
        Arms.Take(MaxArms)
            .Index()
            .Where(arm => arm.Item?.ModelId is not null)
            .Select(arm => new NamedModel($"arms[{arm.Index}].modelId", arm.Item.ModelId!))
            .DistinctBy(named => named.Id);

    public FieldErrors Validate(Timing timing)
    {
        var errors = new FieldErrors()
            .Dates(From, To)
            .Id("salt", Salt ?? "random")
            .Require(
                Arms.Count is >= 2 and <= MaxArms,
                "arms",
                $"must have 2 to {MaxArms} items, control first, not {Arms.Count}"
            );
        if (Arms.Any(arm => arm is null))
        {
            return errors.Add("arms", "must not hold null items");
        }

        var names = new HashSet<string>();
        foreach (var (index, arm) in Arms.Index())
        {
            errors
                .Id($"arms[{index}].name", arm.Name)
                .Require(
                    names.Add(arm.Name),
                    $"arms[{index}].name",
                    $"must differ from the other arms' names, and '{arm.Name}' is taken"
                )
                .Range($"arms[{index}].share", arm.Share, 0.001, 0.999);
            errors.Policy($"arms[{index}].policy", arm.Policy, timing);
        }

        var total = Arms.Sum(arm => arm.Share);
        return errors.Require(
            Math.Abs(total - 1) <= ShareTolerance,
            "arms",
            string.Create(
                CultureInfo.InvariantCulture,
                $"must have shares that add up to 1, not {total:G6}: every donor of the region is in one arm"
            )
        );
    }
}

/// <summary>An experiment, and where it stands.</summary>
internal sealed record ExperimentView : ExperimentBody
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    public required ExperimentStatus Status { get; init; }

    public required DateTimeOffset? StoppedAt { get; init; }

    public static ExperimentView Of(Experiment experiment, DateOnly today) =>
        new()
        {
            Id = experiment.Id,
            Region = experiment.RegionId,
            From = experiment.From,
            To = experiment.To,
            Arms = experiment.Arms,
            Salt = experiment.Salt,
            Status = experiment.StatusOn(today),
            StoppedAt = experiment.StoppedAt,
        };
}

internal sealed record NamedModel(string Field, string Id);
