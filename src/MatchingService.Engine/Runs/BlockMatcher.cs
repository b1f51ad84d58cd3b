using System.Runtime.InteropServices;
using MatchingService.Core.Admission;
using MatchingService.Core.Capacity;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Makes today's choice for each donor of a block, on a day with no slots and no limit. It touches no database, and
/// blocks can run side by side.
/// </summary>
/// <param name="dates">Today's visit dates. They are only read.</param>
internal sealed class BlockMatcher(RegionDay day, IReadOnlyList<ArmPlan> plans, SlotBook dates, long seed)
{
    public DayOutcome Match(DonorRow[] block)
    {
        var outcome = new DayOutcome(day);
        var donors = new List<DonorRow>(block.Length);
        donors.AddRange(block.Where(donor => day.TakesPart(donor, outcome)));
        using var edges = new EdgeBlock(day, CollectionsMarshal.AsSpan(donors));
        outcome.Unscored.Add(edges);
        for (var index = 0; index < donors.Count; index++)
        {
            MatchDonor(donors[index], edges, index, outcome);
        }

        return outcome;
    }

    private void MatchDonor(in DonorRow donor, EdgeBlock edges, int index, DayOutcome outcome)
    {
        var arm = day.ArmOf(donor.Id);
        var plan = plans[arm];
        var suiting = day.DatesOf(donor);
        var recipients = edges.Recipients(index);
        var today = new DonorDay(
            plan.IndexOf(donor.Id),
            plan.Day,
            recipients,
            edges.Weights(index),
            dates.HasRoomOn(suiting, recipients)
        )
        {
            Value = day.Values.Of(donor.BloodType),
            Dates = suiting,
            DistancesKm = edges.DistancesKm(index),
            Cadence = donor.CadenceFrom(day.Rules, day.Date, day.Date),
        };
        var open = today.CountOpen();
        var baseline = open > 0 ? AddBaseline(donor, today, open, arm, outcome) : default;
        if (donor.WhyNotDue(day.Rules, day.Date) is not null)
        {
            return;
        }

        day.CountTurn(donor, edges, index, open, outcome);

        var draws = new Draws((ulong)seed, Draws.Hash(donor.Id), day.Date.DayNumber);
        var choice = open > 0 ? plan.Policy.Choose(today, ref draws) : Choice.None;
        if (!choice.IsMatch)
        {
            outcome.Skipped[(int)(open > 0 ? SkipReason.HeldByPolicy : day.WhyNoneIsOpen(donor, edges, index))]++;
            return;
        }

        var recipient = recipients[choice.Edge];
        var date = dates.EarliestDate(recipient, suiting);
        var invitation = new Invitation(index, recipient, date, today.Weights[choice.Edge], open, choice.Propensity);
        outcome.Picks.Add(day.ToPick(donor, arm, invitation, edges.DistancesKm(index)[choice.Edge], baseline));
    }

    private Baseline AddBaseline(in DonorRow donor, in DonorDay today, int open, int arm, DayOutcome outcome)
    {
        var attempt = day.FailedTurns.RandAttempt(donor);
        if (attempt == 0)
        {
            return default;
        }

        day.CountRandTurn(donor, arm, outcome);
        var baselines = attempt == 1 ? outcome.Baselines : outcome.RetryBaselines;
        return baselines.Add(today, open, outcome.LedgerIndex(arm, 0), attempt);
    }
}
