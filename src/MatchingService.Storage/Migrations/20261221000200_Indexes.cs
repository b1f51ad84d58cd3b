using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>
/// Indexes on large tables. Each statement runs by itself and outside a transaction, so that it blocks no writer. An
/// interrupted migration runs them all again.
/// </summary>
[DbContext(typeof(MatchingDb))]
[Migration(Id)]
internal sealed class Indexes : Migration
{
    private const string Id = "20261221000200_Indexes";

    protected override void Up(MigrationBuilder migrationBuilder)
    {
        var split = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (var statement in MigrationScript.Read(Id).Split(";\n", split))
        {
            migrationBuilder.Sql(statement, suppressTransaction: true);
        }
    }
}
