using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Frontier;

/// <summary>
/// Works out each policy's expected weights over a whole period that starts today, with nothing owed from before.
/// </summary>
internal sealed class FrontierStudy
{
    private static readonly double[] Gammas = [0, 0.2, 0.4, 0.6, 0.8, 0.9, 1];

    private readonly UpcomingDonors donors;
    private readonly PlanOptions limits;
    private readonly MatchingProblem problem;
    private readonly double[] rand;
    private readonly double[] max;
    private readonly double randAverage;
    private readonly List<FrontierPoint> points = [];
    private readonly List<string> warnings = [];
    private bool leavesOutAdaptMatch;

    public FrontierStudy(UpcomingDonors donors, PlanOptions limits)
    {
        // No run invites to a date that is only guessed at, so the report never credits a policy with one.
        this.donors = donors = donors with { DrivesAsListed = true };
        this.limits = limits;
        var ahead = donors.ToProblem();
        (rand, max) = ahead.HasCaps
            ? donors.CappedBaselines()
            : (Normalization.Exact(ahead), ExpectedWeights.OfMax(ahead));
        randAverage = ExpectedWeights.OfOneRandNotification(ahead);
        problem = ahead with
        {
            Normalization = [.. rand.Zip(donors.Day.Recipients, (weight, recipient) => weight * recipient.Priority)],
        };
        problem = problem.WithOwedWithinSlots();
        problem = problem with
        {
            IsSmall = Array.ConvertAll(problem.Normalization, new SmallRecipients(randAverage).Includes),
        };
        if (!problem.Normalization.Any(owed => owed > 0))
        {
            warnings.Add(
                "There is nothing to compare: no donor comes due in these days with a recipient in range that may be "
                    + "open."
            );
            return;
        }

        if (problem.HasCaps)
        {
            leavesOutAdaptMatch = true;
            warnings.Add("adaptmatch is left out: its program knows nothing of slots or a daily limit.");
        }

        var gammas = Gammas.Append(Current.Gamma ?? 0).Distinct().Order().ToList();
        PolicyChoice[] curves =
        [
            new() { Name = PolicyName.RandMax },
            new() { Name = PolicyName.AdaptMatch },
            .. Enum.GetValues<FairnessMode>()
                .Select(mode => new PolicyChoice { Name = PolicyName.Priced, Fairness = mode }),
        ];
        Policies =
        [
            new() { Name = PolicyName.Rand },
            new() { Name = PolicyName.Max },
            new() { Name = PolicyName.Usual },
            .. curves.SelectMany(curve => gammas.Select(gamma => curve with { Gamma = gamma })),
        ];
    }

    /// <summary>The policies to <see cref="Add"/>, in order.</summary>
    public IReadOnlyList<PolicyChoice> Policies { get; } = [];

    public FrontierResult Result =>
        new(
            donors.Day.Date,
            donors.Day.Date.AddDays(donors.Days - 1),
            donors.Day.ArmModels.SharedId,
            donors.Donors.Count,
            donors.Sampled,
            points,
            [.. warnings, .. ModelWarnings()]
        );

    private PolicyChoice Current => donors.Day.Region.Policy;

    public void Add(PolicyChoice policy)
    {
        // What stops one of adaptmatch's programs stops the next, and may take the whole time limit to do so.
        if (policy.Name == PolicyName.AdaptMatch && leavesOutAdaptMatch)
        {
            return;
        }

        var spec = policy.ToSpec();

        // A run without a sample keeps a notification in hand, which has its cost too.
        var keepsMargin = spec.Name == PolicyName.Priced && problem.Multiplicity is null;
        var plan = Planner.Plan(
            spec,
            keepsMargin ? problem with { Margin = RoundingMargin.Of(problem) } : problem,
            limits
        );
        if (plan.Report is { Status: PlanStatus.Fallback } failure)
        {
            leavesOutAdaptMatch |= policy.Name == PolicyName.AdaptMatch;
            var cause = failure.Warnings[0].Split(": ", 2)[^1];
            warnings.Add(
                $"{policy.Name.ToText()} is left out {(policy.Name == PolicyName.AdaptMatch ? "from" : "at")} gamma "
                    + $"{spec.Gamma}: {cause}"
            );
            return;
        }

        var weights = spec.Name switch
        {
            PolicyName.Rand => rand,
            PolicyName.Max => max,
            PolicyName.Usual => CappedRandMax.OfUsual(problem).Weights,
            PolicyName.RandMax when problem.HasCaps => CappedRandMax.Of(problem, spec.Gamma).Weights,
            PolicyName.RandMax =>
            [
                .. rand.Zip(max, (byRand, byMax) => (spec.Gamma * byRand) + ((1 - spec.Gamma) * byMax)),
            ],
            PolicyName.AdaptMatch => ExpectedWeights.OfAdaptMatch(problem, plan.PreMatches!, spec.Gamma),
            _ => plan.Report!.ExpectedWeights!,
        };
        var weight = weights.Sum();
        var fairness = FairnessScore.Of(weights, problem.Normalization)!.Value;
        points.Add(
            new FrontierPoint(
                policy.Name,
                policy.Gamma,
                policy.Fairness,
                weight,
                weight / rand.Sum(),
                weight / max.Sum(),
                fairness.Proportionality,
                fairness.Floor,
                plan.Report?.Status,
                Current: policy == Current,
                Assess(weights),
                ValueOf(spec, plan, weight)
            )
        );
    }

    /// <returns>Null where every donor has the value 1.</returns>
    private double? ValueOf(PolicySpec spec, Plan plan, double weight)
    {
        if (problem.Value is null || spec.Name == PolicyName.Priced)
        {
            return problem.Value is null ? null : plan.Report!.Objective;
        }

        // These policies ignore stock. adaptmatch notifies the same donors as randmax, so it takes their mean value.
        var outcome = spec.Name switch
        {
            PolicyName.Max => CappedRandMax.OfMax(problem),
            PolicyName.Usual => CappedRandMax.OfUsual(problem),
            PolicyName.Rand => CappedRandMax.Of(problem, gamma: 1),
            _ => CappedRandMax.Of(problem, spec.Gamma),
        };
        return outcome.Value > 0 ? weight * outcome.Value / outcome.Weights.Sum() : 0;
    }

    // As in the fairness report, a recipient is small beside the policy's own average notification.
    private AssessedPoint Assess(double[] weights)
    {
        var small = new SmallRecipients(randAverage * weights.Sum() / rand.Sum());
        bool IsFull(int recipient) => problem.Fills(recipient, weights[recipient]);
        double[] owed =
        [
            .. problem.Normalization.Select(
                (amount, recipient) => small.Includes(amount) || IsFull(recipient) ? 0 : amount
            ),
        ];
        var score = FairnessScore.Of(weights, owed, problem.IsDrive);
        return new AssessedPoint(score?.Proportionality, score?.Floor, owed.Count(amount => amount > 0));
    }

    private IEnumerable<string> ModelWarnings()
    {
        if (donors.Day.ArmModels.Distinct is { Count: > 1 } models)
        {
            var ids = string.Join(", ", models.Select(model => model.Id));
            yield return $"The experiment's arms have different models ({ids}), "
                + "and each donor has their arm's weights. A model that predicts more counts for more here.";
        }
    }
}
