using System.Security.Cryptography;
using System.Text.Json;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matching;
using MatchingService.Api.Metrics;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Api.Planning;

/// <summary>
/// Gives each arm its policy for today. <c>priced</c> is planned anew from the ledger. The paper's programs are solved
/// once and kept, until the period ends or the settings, the model or the recipients change.
/// </summary>
internal sealed class DayPlanner(MatchingDb db, MatchingOptions options)
{
    public async Task<IReadOnlyList<ArmPlan>> PlanAsync(RegionDay day, CancellationToken cancellation)
    {
        var limits = new PlanOptions { TimeLimit = TimeSpan.FromSeconds(options.PlanSeconds), MaxEdgeDays = options.MaxPlanEdgeDays, Cancellation = cancellation };
        var sample = new Lazy<Task<UpcomingDonors>>(() => UpcomingDonors.SampleAsync(db, day, day.DaysLeft, options.PlanSampleDonors, options.Seed, cancellation));
        var all = new Lazy<Task<UpcomingDonors?>>(() => UpcomingDonors.AllAsync(db, day, day.DaysLeft, (long)options.MaxPlanEdgeDays * day.Arms.Count, cancellation));
        var plans = new List<ArmPlan>();
        foreach (var (index, arm) in day.Arms.Index())
        {
            var spec = arm.Policy.ToSpec();
            plans.Add(spec switch
            {
                _ when spec.IsMyopic || day.DonorCount == 0 || day.Recipients.Length == 0 => new ArmPlan(Planner.Myopic(spec)),
                { Name: PolicyName.Priced } => await PriceAsync((await sample.Value).InArm(index), index, limits),
                _ => await RestoreAsync(day, index, cancellation) ?? (await all.Value is { } donors ? Solve(donors.InArm(index), index, limits) : TooLarge(day, index)),
            });
        }

        return plans;
    }

    private async Task<ArmPlan> PriceAsync(UpcomingDonors donors, int arm, PlanOptions limits)
    {
        var (day, name) = (donors.Day, donors.Day.Arms[arm].Name);
        var past = await db.LedgerOf(day.Region.Id, day.Region.PeriodOf(day.Date).From, day.Date.AddDays(-1))
            .Where(entry => day.Experiment == null || (entry.Run.ExperimentId == day.Experiment.Id && entry.Row.Arm == name))
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new { rows.Key, Weight = rows.Sum(row => row.Weight), Rand = rows.Sum(row => row.RandWeight) })
            .ToDictionaryAsync(total => total.Key, total => (total.Weight, total.Rand), limits.Cancellation);
        var ahead = donors.ToProblem();
        var problem = ahead with
        {
            HeadStart = Array.ConvertAll(day.Recipients, recipient => past.GetValueOrDefault(recipient.Id).Weight),
            Normalization = [.. ahead.Normalization.Zip(day.Recipients, (owed, recipient) => owed + (past.GetValueOrDefault(recipient.Id).Rand * recipient.Priority))],
        };

        var yesterday = await PlanStore.PricesAsync(db, day.Region.Id, day.Experiment?.Id, name, limits.Cancellation);
        var warm = yesterday.Count > 0 ? Array.ConvertAll(day.Recipients, recipient => yesterday.GetValueOrDefault(recipient.Id, 1)) : null;
        var spec = day.Arms[arm].Policy.ToSpec();
        var aim = AllowForSampling(spec.Gamma, donors);
        var plan = Planner.Plan(spec with { Gamma = aim }, problem, limits with { WarmPrices = warm });
        if (plan.Report is { Status: PlanStatus.Unreachable, WorstViolation: var miss } && miss < aim - spec.Gamma)
        {
            // The allowance is being used up, as it is meant to be. That is no cause for a warning.
            aim = Math.Max(spec.Gamma, Math.Round(aim - miss - 0.005, 3));
            plan = Planner.Plan(spec with { Gamma = aim }, problem, limits with { WarmPrices = warm });
        }

        return ToArmPlan(plan, aim, donors, arm);
    }

    // Prices fitted to n donors a recipient miss a day's share by about 1/√n, and nothing corrects the last day's miss.
    // The worst of hundreds of recipients, at each edge of the band, was measured at up to five such errors.
    private static double AllowForSampling(double gamma, UpcomingDonors donors)
    {
        if (!donors.Sampled)
        {
            return gamma;
        }

        var missOfPeriod = Math.Sqrt((double)donors.Day.Recipients.Length / donors.Donors.Count) / donors.Day.Region.PeriodDays;
        return Math.Max(gamma, Math.Round(gamma + Math.Min(10 * gamma * missOfPeriod, (1 - gamma) / 2), 3));
    }

    private static ArmPlan Solve(UpcomingDonors donors, int arm, PlanOptions limits)
    {
        var spec = donors.Day.Arms[arm].Policy.ToSpec();
        var plan = Planner.Plan(spec, donors.ToProblem(), limits);
        var played = ToArmPlan(plan, spec.Gamma, donors, arm);
        return played.Stored is not { } stored || plan.PreMatches is not { } table ? played : played with
        {
            DonorIndex = donors.Donors.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index),
            NewDonors = [.. donors.Donors.Select((donor, index) => PlanStore.ToRow(stored.Id, donor.Id, table.Of(index).ToArray()))],
        };
    }

    private async Task<ArmPlan?> RestoreAsync(RegionDay day, int arm, CancellationToken cancellation)
    {
        var stored = await PlanStore.FindAsync(db, day.Region.Id, day.Experiment?.Id, day.Arms[arm].Name, cancellation);
        if (stored is null || stored.Fingerprint != Fingerprint(day, arm) || day.Date < stored.Summary.From || day.Date > stored.Summary.To)
        {
            return null;
        }

        var donors = await db.PlannedDonors.AsNoTracking().Where(donor => donor.PlanId == stored.Id).ToListAsync(cancellation);
        return new ArmPlan(Planner.Restore(day.Arms[arm].Policy.ToSpec(), PlanStore.ToTable(donors)), stored.Summary)
        {
            Day = day.Date.DayNumber - stored.Summary.From.DayNumber,
            DonorIndex = donors.Index().ToDictionary(entry => entry.Item.DonorId, entry => entry.Index),
            Stored = stored,
        };
    }

    private ArmPlan TooLarge(RegionDay day, int arm)
    {
        var spec = day.Arms[arm].Policy.ToSpec();
        var fallback = Planner.Fallback(spec, $"the graph is past the limit of {options.MaxPlanEdgeDays:N0} edge-days");
        return ToArmPlan(fallback, spec.Gamma, new UpcomingDonors(day, 1, []), arm);
    }

    // A fallback is not kept, so that tomorrow tries again.
    private static ArmPlan ToArmPlan(Plan plan, double gamma, UpcomingDonors donors, int arm)
    {
        var (day, report) = (donors.Day, plan.Report!);
        var solved = report.Status != PlanStatus.Fallback;
        double? Figure(double value) => solved && double.IsFinite(value) ? value : null;
        var summary = new PlanSummary(
            report.Status, day.Date, day.Date.AddDays(solved ? donors.Days - 1 : 0), gamma,
            Figure(report.Objective), Figure(report.Bound), Figure(report.WorstViolation),
            Array.ConvertAll(report.Binding, recipient => day.Recipients[recipient].Id), report.Alpha, donors.Sampled, donors.Donors.Count,
            Math.Round(report.Seconds, 3), report.Warnings);
        return new ArmPlan(plan.Policy, summary)
        {
            Stored = !solved ? null : new StoredPlan
            {
                RegionId = day.Region.Id,
                ExperimentId = day.Experiment?.Id,
                Arm = day.Arms[arm].Name,
                Fingerprint = Fingerprint(day, arm),
                RecipientIds = Array.ConvertAll(day.Recipients, recipient => recipient.Id),
                Prices = report.Prices,
                Summary = summary,
            },
        };
    }

    private static string Fingerprint(RegionDay day, int arm) => Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(
        new
        {
            day.Arms[arm].Policy,
            day.Region.K,
            day.Region.RadiusKm,
            day.Region.Timing,
            day.Region.PeriodDays,
            Model = day.Model.Id,
            Recipients = day.Recipients.Select(recipient => new { recipient.Id, recipient.Latitude, recipient.Longitude, recipient.Kind, recipient.BloodTypes, recipient.Priority }),
        },
        Json.Stored)));
}
