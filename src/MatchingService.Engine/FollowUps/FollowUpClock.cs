using MatchingService.Storage;

namespace MatchingService.Engine.FollowUps;

internal static class FollowUpClock
{
    /// <summary>
    /// Makes and cancels the follow-ups that time alone causes. Workers call it every few seconds, and so does each
    /// claim and list, which therefore never lag.
    /// </summary>
    public static Task FollowAsync(MatchingDb db, CancellationToken cancellation = default) =>
        db.Database.ExecuteSqlAsync($"SELECT follow_the_clock()", cancellation);
}
