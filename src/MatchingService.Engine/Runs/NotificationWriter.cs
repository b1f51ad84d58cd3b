using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using NpgsqlTypes;

namespace MatchingService.Engine.Runs;

internal static class NotificationWriter
{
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
        using var copy = db.Connection()
            .BeginBinaryImport(
                $"""
                COPY {table} (id, run_id, date, region_id, donor_id, recipient_id, arm, weight, distance_km,
                    candidates, propensity, rand_attempt, rand_weight, max_weight, status, meaningful_action, features,
                    donor_attributes, recipient_attributes, visit_date, expected_visits, blood_type, appeal_id)
                FROM STDIN (FORMAT BINARY)
                """
            );
        foreach (var (index, pick) in picks.Index())
        {
            copy.StartRow();
            copy.Write(RunIds.Notification(runId, index + 1), NpgsqlDbType.Uuid);
            copy.Write(runId, NpgsqlDbType.Uuid);
            copy.Write(day.Date, NpgsqlDbType.Date);
            copy.Write(day.Region.Id, NpgsqlDbType.Text);
            copy.Write(pick.DonorId, NpgsqlDbType.Text);
            copy.Write(day.Recipients[pick.Recipient].Id, NpgsqlDbType.Text);
            copy.Write(appealId is null ? arms[pick.Arm].Name : "", NpgsqlDbType.Text);
            copy.Write(pick.Weight, NpgsqlDbType.Double);
            copy.Write(pick.DistanceKm, NpgsqlDbType.Double);
            copy.Write(pick.Candidates, NpgsqlDbType.Integer);
            copy.WriteOrNull(pick.Propensity, NpgsqlDbType.Double);
            copy.WriteOrNull(appealId is null ? pick.Baseline.Attempt : (short?)null, NpgsqlDbType.Smallint);
            copy.Write(pick.Baseline.RandWeight, NpgsqlDbType.Double);
            copy.Write(pick.Baseline.MaxWeight, NpgsqlDbType.Double);
            copy.Write("chosen", NpgsqlDbType.Text);
            copy.Write(false, NpgsqlDbType.Boolean);
            copy.Write(pick.Features);
            copy.Write(pick.DonorAttributes, NpgsqlDbType.Jsonb);
            copy.Write(day.RecipientFacts[pick.Recipient].AttributesJson, NpgsqlDbType.Jsonb);
            copy.Write(pick.VisitDate, NpgsqlDbType.Date);
            copy.Write(pick.Weight * day.Region.ShowRate, NpgsqlDbType.Double);
            copy.WriteOrNull((short?)pick.BloodType, NpgsqlDbType.Smallint);
            copy.Write(appealId, NpgsqlDbType.Text);
        }

        copy.Complete();
    }
}
