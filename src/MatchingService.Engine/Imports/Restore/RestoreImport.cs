using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Restore;

/// <summary>
/// A file of what happened to donors after a backup. A donor who joined after the backup is not stored, so their bar is
/// kept as an erased donor's is, and holds when a list brings them in again.
/// </summary>
internal abstract class RestoreImport : Import
{
    protected const string IsKnown = "EXISTS (SELECT FROM donors d WHERE d.id = s.donor_id)";

    protected RestoreImport(Staging staging, Column donor)
        : base(staging)
    {
        DonorAt = Table.Header.Require(donor);
        staging.Add(StagedColumn.Id("donor_id"), donor, at => Table.Required(at, Table.Id(at)));
    }

    public override RowKey Key => new("donor_id");

    public override string IsStored => IsKnown;

    public override bool WritesDonors => true;

    protected int DonorAt { get; }

    public override Task CheckAsync() => StoredSpellings.RestoreAsync(Staging, DonorAt);

    /// <param name="optedOut">SQL over each unknown donor's staged rows.</param>
    /// <param name="lastNotifiedOn">Likewise.</param>
    protected Task KeepForUnknownDonorsAsync(string optedOut, string lastNotifiedOn) =>
        Staging.ExecuteAsync(
            $"""
            INSERT INTO erased_donors AS e (id_hash, key_hash, erased_on, opted_out, last_notified_on)
            SELECT erased_hash(donor_id), erased_hash(donor_id_key(donor_id)),
                (matching_now() AT TIME ZONE 'UTC')::date, {optedOut}, {lastNotifiedOn}
            FROM staged s WHERE NOT rejected AND NOT {IsKnown} GROUP BY donor_id
            ON CONFLICT (id_hash) DO UPDATE SET
                key_hash = excluded.key_hash,
                opted_out = e.opted_out OR excluded.opted_out,
                last_notified_on = greatest(e.last_notified_on, excluded.last_notified_on)
            """
        );
}
