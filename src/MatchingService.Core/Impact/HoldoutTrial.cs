namespace MatchingService.Core.Impact;

/// <summary>A day on which routine invitations were made.</summary>
/// <param name="Share">The holdout's share in that day's run.</param>
/// <param name="Messages">Those that were sent, or may have been.</param>
internal readonly record struct InvitingDay(DateOnly Date, double Share, long Messages);

/// <summary>The invited against the held out. Where the share changed, only donors who kept their side are compared.</summary>
internal sealed class HoldoutTrial
{
    /// <param name="idleShare">Divides the donors where no invitation was made on these dates.</param>
    public HoldoutTrial(IReadOnlyList<GroupDay> counts, TrialDays days, IEnumerable<InvitingDay> runs, double idleShare)
    {
        var inside = runs.Where(run => days.Contains(run.Date)).ToList();
        var held = inside.Select(run => run.Share).DefaultIfEmpty(idleShare).Select(Holdout.GroupsIn).ToList();
        var (fewest, most) = (held.Min(), held.Max());
        HeldOut = new(counts.Where(count => count.Group < fewest), days);
        Invited = new(counts.Where(count => count.Group >= most), days);
        ChangedSide = new Side(counts.Where(count => count.Group >= fewest && count.Group < most), days).Donors;
        Messages = (long)
            Math.Round(
                inside.Sum(run =>
                    (double)run.Messages * (Holdout.Groups - most) / (Holdout.Groups - Holdout.GroupsIn(run.Share))
                )
            );
        Effect =
            most == 0 ? Effect.None("nobody was held out on these dates. Set the region's holdoutShare.")
            : fewest == 0
                ? Effect.None(
                    $"nobody was held out on {inside.Last(run => Holdout.GroupsIn(run.Share) == 0).Date:O}. "
                        + "Ask for dates that all had a holdout."
                )
            : Messages == 0 ? Effect.None("no invitation went out on these dates.")
            : Invited.Against(HeldOut, "the held-out donors");
    }

    public Side HeldOut { get; }
    public Side Invited { get; }
    public long ChangedSide { get; }

    /// <summary>Those to <see cref="Invited"/>. Where the share changed, it is their part of each day's.</summary>
    public long Messages { get; }
    public Effect Effect { get; }
}
