using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Http;

internal static class PolicyCheck
{
    /// <summary>Refuses a policy that the service cannot play under this timing.</summary>
    public static FieldErrors Policy(this FieldErrors errors, string field, PolicyChoice policy, Timing timing) =>
        errors
            .Range($"{field}.gamma", policy.Gamma, 0, 1)
            .Require(
                policy.Name != PolicyName.Opt,
                $"{field}.name",
                "cannot be opt, which needs to know the future and exists only in the simulator"
            )
            .Require(
                policy.ToSpec().IsDefinedFor(timing),
                $"{field}.name",
                $"cannot be {policy.Name.ToText()} under flexible timing: the paper defines it for fixed timing only"
            )
            .Require(
                policy.Alpha is null || policy.Name == PolicyName.NAdapLp,
                $"{field}.alpha",
                "belongs to nadaplp alone"
            )
            .Require(
                policy.Fairness is null || policy.Name == PolicyName.Priced,
                $"{field}.fairness",
                "belongs to priced alone"
            );
}
