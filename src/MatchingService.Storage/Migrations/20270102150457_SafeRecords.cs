using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Adds exact ages and three bars, and tells erased donors from ids that only wait with a bar.</summary>
internal sealed partial class SafeRecords : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.Sql(MigrationScript.Read("20270102150457_SafeRecords"));
}
