using System.Globalization;
using MatchingService.Core.Impact;
using MatchingService.Core.Statistics;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Impact;

/// <summary>What a region's routine invitations caused. Each run records its share, and that is the holdout's history.</summary>
internal sealed class ImpactQuery(MatchingDb db, TrialReader reader, ServiceClock clock)
{
    public async Task<ImpactReport> ReadAsync(
        Region region,
        DateOnly? from,
        DateOnly? to,
        CancellationToken cancellation
    )
    {
        var runs = await db
            .Runs.Where(run => run.RegionId == region.Id && run.Notified > 0)
            .OrderBy(run => run.Date)
            .Select(run => new InvitingDay(
                run.Date,
                run.HoldoutShare,
                db.ActionTallies.Where(tally => tally.RunId == run.Id).Sum(tally => (long)tally.Notifications)
            ))
            .ToListAsync(cancellation);
        var days = DaysOf(runs, from, to, region.DateAt(await clock.NowAsync(cancellation)));
        var data = await reader.ReadAsync(region, experimentId: "", days, cancellation);
        var trial = new HoldoutTrial(data.Counts.Days, data.Days, runs, region.HoldoutShare);
        var (extra, whyNone) = trial.Effect.Extra is null ? trial.Effect : data.Fault ?? trial.Effect;
        var perThousand = extra?.Times(1000.0 / trial.Messages);
        var cost = region.MessageCost * trial.Messages;
        return new ImpactReport
        {
            Region = region.Id,
            From = data.Days.From,
            To = data.Days.To,
            Outcome = extra switch
            {
                null => ImpactOutcome.NoVerdict,
                { Low: > 0 } => ImpactOutcome.More,
                { High: < 0 } => ImpactOutcome.Fewer,
                _ => ImpactOutcome.Unclear,
            },
            Verdict = extra is null ? whyNone! : Describe(extra),
            HeldOut = ImpactSide.Of(trial.HeldOut),
            Invited = ImpactSide.Of(trial.Invited),
            ChangedSide = trial.ChangedSide,
            Messages = trial.Messages,
            ExtraDonations = extra,
            ExtraPerThousandMessages = perThousand?.Estimate,
            ExtraPerThousandMessagesLow = perThousand?.Low,
            ExtraPerThousandMessagesHigh = perThousand?.High,
            CostPerExtraDonation = extra?.Low > 0 ? cost / extra.Estimate : null,
            CostPerExtraDonationLow = extra?.High > 0 ? cost / extra.High : null,
            CostPerExtraDonationHigh = extra?.Low > 0 ? cost / extra.Low : null,
            Warnings = [.. Warnings(trial, data)],
            CountedAt = data.Counts.CountedAt,
        };
    }

    // What is not given comes from the latest unbroken stretch of runs with a holdout.
    private static TrialDays DaysOf(List<InvitingDay> runs, DateOnly? from, DateOnly? to, DateOnly today)
    {
        var held = runs.FindAll(run => run.Share > 0);
        var last = runs.FindLastIndex(run => run.Share > 0 && !(run.Date > to));
        var end = to ?? (last >= 0 && last + 1 < runs.Count && !(from > runs[last].Date) ? runs[last].Date : today);
        var first = from ?? (last < 0 ? end : runs[runs.FindLastIndex(last, run => run.Share == 0) + 1].Date);
        var start = held.Select(run => run.Date).Append(first).Min();
        return new(start, first, end < first ? first : end);
    }

    private static string Describe(Interval extra)
    {
        var range = string.Create(CultureInfo.InvariantCulture, $"between {extra.Low:N0} and {extra.High:N0}");
        var size = Math.Abs(extra.Estimate).ToString("N0", CultureInfo.InvariantCulture);
        return extra.Low > 0 ? $"Invitations caused about {size} donations ({range})."
            : extra.High < 0 ? $"Invitations lost about {size} donations (a change of {range})."
            : $"No clear effect: invitations changed the donations by {range}.";
    }

    private static IEnumerable<string> Warnings(HoldoutTrial trial, TrialData data)
    {
        if (trial.ChangedSide > 0)
        {
            yield return "The share changed on these dates. The donors who changed side are in no other figure, "
                + "and neither are their messages.";
        }

        if (data.LateFrom is { } late)
        {
            yield return $"Donations from {late:O} on may still be arriving, so those days are left out.";
        }
    }
}
