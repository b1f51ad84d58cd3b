using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Gives every stored row today's form, and hands the functions and triggers over to the Schema folder.</summary>
internal sealed partial class OneDefinition : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.Sql(MigrationScript.Read("20270102141945_OneDefinition"));
}
