using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.FollowUps;

/// <summary>Which follow-ups to list and where to go on. It is also the cursor.</summary>
internal sealed record FollowUpFilter
{
    public string? Region { get; init; }
    public string? DonorId { get; init; }
    public string? RecipientId { get; init; }
    public DateOnly? VisitDate { get; init; }
    public FollowUpKind? Kind { get; init; }
    public NotificationStatus? Status { get; init; }
    public long After { get; init; }

    /// <summary>In the order of commit, so one that is made during paging comes after the cursor.</summary>
    public IQueryable<FollowUp> RowsIn(MatchingDb db) =>
        db
            .FollowUps.AsNoTracking()
            .Where(row => row.Number > After)
            .Where(row =>
                row.Status != NotificationStatus.Chosen
                || !db.PendingOptOuts.Any(optOut => optOut.DonorId == row.DonorId)
            )
            .Where(row => Status == null ? row.Status != NotificationStatus.Cancelled : row.Status == Status)
            .Where(row => (Region == null || row.RegionId == Region) && (DonorId == null || row.DonorId == DonorId))
            .Where(row => RecipientId == null || row.RecipientId == RecipientId)
            .Where(row => (VisitDate == null || row.VisitDate == VisitDate) && (Kind == null || row.Kind == Kind))
            .OrderBy(row => row.Number);
}
