using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>The registry's entries in the audit trail. They read alike whether an admin or the service acts.</summary>
internal static class ModelAudit
{
    public static void AuditStored(this MatchingDb db, StoredModel model, Guid? trainingId = null) =>
        db.Audit(
            "model.create",
            $"models/{model.Id}",
            before: null,
            new
            {
                model.Name,
                model.Source,
                model.Features,
                trainingId,
            }
        );

    public static void AuditActivated(this MatchingDb db, string wasActive, string id, string? reason = null) =>
        db.Audit("model.activate", $"models/{id}", new { Active = wasActive }, new { Active = id, reason });

    public static void AuditRolledBack(this MatchingDb db, string id, string nowActive, string? reason = null) =>
        db.Audit("model.rollback", $"models/{id}", new { Active = id }, new { Active = nowActive, reason });
}
