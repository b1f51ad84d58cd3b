using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

internal static class NotificationWriter
{
    private const string Columns =
        "id run_id date region_id donor_id recipient_id arm weight distance_km candidates propensity rand_attempt "
        + "rand_weight max_weight status meaningful_action features donor_attributes recipient_attributes visit_date "
        + "expected_visits blood_type appeal_id";

    /// <summary>Stores picks as the notifications of one <see cref="Batch"/>, in the caller's transaction.</summary>
    /// <param name="appealId">Null for a run. An appeal's have no arm and no baseline, so no ledger row.</param>
    public static void Copy(
        MatchingDb db,
        string table,
        Guid runId,
        RegionDay day,
        IEnumerable<Pick> picks,
        string? appealId
    )
    {
        var arms = day.Arms;
        using var copy = new BinaryCopy(db.Connection(), table, Columns.Split(' '));
        foreach (var (index, (donorId, donorAttributes, features, pick)) in picks.Index())
        {
            copy.StartRow();
            copy.Write(RunIds.Notification(runId, index + 1));
            copy.Write(runId);
            copy.Write(day.Date);
            copy.Write(day.Region.Id);
            copy.Write(donorId);
            copy.Write(day.Recipients[pick.Recipient].Id);
            copy.Write(appealId is null ? arms[pick.Arm].Name : "");
            copy.Write(pick.Weight);
            copy.Write(pick.DistanceKm);
            copy.Write(pick.Candidates);
            copy.WriteOrNull(pick.Propensity);
            copy.WriteOrNull(appealId is null ? pick.Baseline.Attempt : (short?)null);
            copy.Write(pick.Baseline.RandWeight);
            copy.Write(pick.Baseline.MaxWeight);
            copy.Write("chosen");
            copy.Write(false);
            copy.Write(features);
            copy.WriteJsonb(donorAttributes);
            copy.WriteJsonb(day.RecipientFacts[pick.Recipient].AttributesJson);
            copy.Write(pick.VisitDate);
            copy.Write(pick.Weight * day.Region.SlotsPerAction);
            copy.WriteOrNull((short?)pick.BloodType);
            copy.WriteOrNull(appealId);
        }

        copy.Complete();
    }
}
