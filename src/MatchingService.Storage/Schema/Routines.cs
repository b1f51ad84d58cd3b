using System.Security.Cryptography;
using System.Text;
using Npgsql;

namespace MatchingService.Storage.Schema;

/// <summary>
/// Today's functions, views and triggers: the SQL files in this folder's folders, each named after what it creates.
/// <c>{{donors}}</c>, <c>{{regions}}</c> and <c>{{recipients}}</c> in them stand for the columns that the rules read.
/// </summary>
internal sealed class Routines
{
    private const string Prefix = "routine:";

    // Without CASCADE, so that nothing of the operator's own goes with them.
    private const string DropStored = """
        DO $$ DECLARE statement text; BEGIN
            FOR statement IN
                WITH functions AS (
                    SELECT oid FROM pg_proc, installation
                    WHERE pronamespace = quote_ident(current_schema())::regnamespace AND proname = ANY(routines))
                SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass) FROM pg_trigger WHERE tgfoid IN (TABLE functions)
                UNION ALL
                SELECT 'DROP VIEW ' || string_agg(quote_ident(viewname), ', ') FROM pg_views, installation
                WHERE schemaname = current_schema() AND viewname = ANY(routines) HAVING count(*) > 0
                UNION ALL
                SELECT 'DROP FUNCTION ' || string_agg(oid::regprocedure::text, ', ') FROM functions HAVING count(*) > 0
            LOOP
                EXECUTE statement;
            END LOOP;
        END $$
        """;

    private readonly string[] names;
    private readonly string script;
    private readonly string hash;

    public Routines(MatchingDb db, RuleFields fields)
    {
        string Columns<TRecord>(IEnumerable<string> properties) =>
            string.Join(
                ", ",
                properties.Select(name => db.Model.FindEntityType(typeof(TRecord))!.GetProperty(name).GetColumnName())
            );

        var assembly = typeof(Routines).Assembly;
        var files = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        names = [.. files.Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)];

        // A function's body is not checked until it runs, so only views and triggers need to come after what they use.
        var texts = names
            .Select(name =>
            {
                using var file = new StreamReader(assembly.GetManifestResourceStream(Prefix + name)!);
                return file.ReadToEnd();
            })
            .OrderBy(text => text.Contains("RETURNS trigger", StringComparison.Ordinal))
            .ThenBy(text => text.Contains("CREATE VIEW", StringComparison.Ordinal));
        script = string.Concat(texts)
            .Replace("{{donors}}", Columns<Records.Donor>(fields.OfDonor), StringComparison.Ordinal)
            .Replace("{{regions}}", Columns<Records.Region>(fields.OfRegion), StringComparison.Ordinal)
            .Replace("{{recipients}}", Columns<Records.Recipient>(fields.OfRecipient), StringComparison.Ordinal);
        hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
    }

    /// <summary>Whether a database that has every migration has these too.</summary>
    public Task<bool> AreStoredAsync(MatchingDb db) => db.Installation.AnyAsync(row => row.RoutinesHash == hash);

    /// <summary>Replaces the stored ones in one transaction, so that no write ever finds a guard missing.</summary>
    public async Task StoreAsync(MatchingDb db)
    {
        await using var transaction = await db.Database.BeginTransactionAsync();
        var sql = $"SET LOCAL check_function_bodies = off; {DropStored};\n{script}";
        await using var command = new NpgsqlCommand(sql, db.Connection());
        await command.ExecuteNonQueryAsync();
        await db.Database.ExecuteSqlAsync($"UPDATE installation SET routines = {names}, routines_hash = {hash}");

        // The new rules may bar a notification that was chosen today.
        await db.Database.ExecuteSqlAsync($"SELECT cancel_lapsed_at(ARRAY(SELECT id FROM recipients), 'donor')");
        await transaction.CommitAsync();
    }
}
