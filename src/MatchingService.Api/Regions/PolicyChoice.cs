using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Core.Policies;

namespace MatchingService.Api.Regions;

/// <summary>A policy and its settings.</summary>
internal sealed record PolicyChoice
{
    public static PolicyChoice Default { get; } = new PolicyChoice { Name = PolicyName.Priced }.WithDefaults();

    /// <example>priced</example>
    public required PolicyName Name { get; init; }

    /// <summary>How much fairness to ask for, from 0 to 1; 0.8 unless given. <c>rand</c> and <c>max</c> have none.</summary>
    /// <example>0.8</example>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Gamma { get; init; }

    /// <summary>For <c>nadaplp</c>: a number above 0 and at most 1, "1/D" or "1/(2D)". The largest valid one unless given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Alpha? Alpha { get; init; }

    /// <summary>For <c>priced</c>; <c>proportional</c> unless given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FairnessMode? Fairness { get; init; }

    public PolicySpec ToSpec() =>
        new(Name, Gamma ?? PolicySpec.DefaultGamma, Alpha, Fairness ?? FairnessMode.Proportional);

    /// <summary>The policy as it is stored: its defaults spelled out, so that a later release's defaults do not change it.</summary>
    public PolicyChoice WithDefaults() =>
        this with
        {
            Gamma = ToSpec().UsesGamma ? ToSpec().Gamma : null,
            Fairness = Name == PolicyName.Priced ? ToSpec().Fairness : null,
        };

    public void Validate(FieldErrors errors, string field, Timing timing) =>
        errors
            .Range($"{field}.gamma", Gamma, 0, 1)
            .Require(
                Name != PolicyName.Opt,
                $"{field}.name",
                "cannot be opt, which needs to know the future and exists only in the simulator"
            )
            .Require(
                ToSpec().IsDefinedFor(timing),
                $"{field}.name",
                $"cannot be {EnumText.Format(Name)} under flexible timing: the paper defines it for fixed timing only"
            )
            .Require(Alpha is null || Name == PolicyName.NAdapLp, $"{field}.alpha", "belongs to nadaplp alone")
            .Require(Fairness is null || Name == PolicyName.Priced, $"{field}.fairness", "belongs to priced alone");
}
