using System.Text.Json.Serialization;
using MatchingService.Core.Policies;

namespace MatchingService.Storage.Records;

/// <summary>A policy and its settings.</summary>
internal sealed record PolicyChoice
{
    public static PolicyChoice Default { get; } = new PolicyChoice { Name = PolicyName.Priced }.WithDefaults();

    /// <example>priced</example>
    public required PolicyName Name { get; init; }

    /// <summary>
    /// How much fairness to ask for, from 0 to 1; 0.8 unless given. <c>rand</c>, <c>max</c> and <c>usual</c> have none.
    /// </summary>
    /// <example>0.8</example>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Gamma { get; init; }

    /// <summary>
    /// For <c>nadaplp</c>: a number above 0 and at most 1, "1/D" or "1/(2D)". The largest valid one unless given.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Alpha? Alpha { get; init; }

    /// <summary>For <c>priced</c>; <c>proportional</c> unless given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FairnessMode? Fairness { get; init; }

    public PolicySpec ToSpec() =>
        new(Name, Gamma ?? PolicySpec.DefaultGamma, Alpha, Fairness ?? FairnessMode.Proportional);

    /// <summary>
    /// The policy as it is stored: its defaults spelled out, so that a later release's defaults do not change it.
    /// </summary>
    public PolicyChoice WithDefaults() =>
        this with
        {
            Gamma = ToSpec().UsesGamma ? ToSpec().Gamma : null,
            Fairness = Name == PolicyName.Priced ? ToSpec().Fairness : null,
        };
}
