using System.Security.Cryptography;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Experiments;

/// <summary>
/// What a PUT asks for, and whether what is stored allows it. The caller holds <see cref="AdvisoryLock.Experiments"/>.
/// </summary>
internal sealed class ExperimentChange(MatchingDb db, string id, ExperimentBody body, Experiment? stored)
{
    /// <summary>A null salt is the one that was drawn at first, so that a retry changes nothing.</summary>
    public Experiment Wanted { get; } =
        new()
        {
            Id = id,
            RegionId = body.Region ?? Region.DefaultId,
            From = body.From,
            To = body.To,
            Arms = [.. body.Arms.Select(arm => arm with { Policy = arm.Policy.WithDefaults() })],
            Salt = body.Salt ?? stored?.Salt ?? RandomNumberGenerator.GetHexString(32, lowercase: true),
            StoppedAt = stored?.StoppedAt,
        };

    public bool IsRepeat => KeepsDesign && stored!.To == Wanted.To;

    private bool KeepsDesign =>
        stored is not null
        && (stored.RegionId, stored.From, stored.Salt) == (Wanted.RegionId, Wanted.From, Wanted.Salt)
        && stored.Arms.SequenceEqual(Wanted.Arms);

    /// <returns>Why the change cannot be made; null where it can.</returns>
    public async Task<string?> FindConflictAsync(DateOnly today, DateTimeOffset now)
    {
        if (stored?.StoppedAt is not null)
        {
            return $"Experiment '{id}' was stopped, and cannot change or start again. Use a new id.";
        }

        if (stored is not null && await MayHaveBeenUsedAsync(stored, now) && (!KeepsDesign || stored.To < today))
        {
            return KeepsDesign
                ? $"Experiment '{id}' has finished, and cannot change or start again. Use a new id."
                : $"Experiment '{id}' has begun, so its region, from, "
                    + "arms and salt are fixed and only its to can change. Stop it and use a new id.";
        }

        var rival = await db
            .Experiments.AsNoTracking()
            .OrderBy(other => other.From)
            .FirstOrDefaultAsync(other =>
                other.Id != id
                && other.RegionId == Wanted.RegionId
                && other.StoppedAt == null
                && other.From <= Wanted.To
                && Wanted.From <= other.To
            );
        return rival is null
            ? null
            : $"Region '{rival.RegionId}' has experiment '{rival.Id}' from {rival.From:O} to {rival.To:O}, "
                + "and runs one at a time. "
                + "Stop that one or choose other dates.";
    }

    public void Apply()
    {
        if (stored is null)
        {
            db.Add(Wanted);
        }
        else
        {
            db.Entry(stored).CurrentValues.SetValues(Wanted);
        }
    }

    // A run records its experiment only when it completes, so one that still can complete counts too.
    private async Task<bool> MayHaveBeenUsedAsync(Experiment experiment, DateTimeOffset now)
    {
        // No run may start between this check and the commit.
        await db.LockRegionAgainstRunsAsync(experiment.RegionId);
        return await db.Runs.AnyAsync(run =>
            run.RegionId == experiment.RegionId
            && run.Date >= experiment.From
            && run.Date <= experiment.To
            && (run.ExperimentId == id || (run.Status != JobStatus.Completed && run.ExpiresAt > now))
        );
    }
}
