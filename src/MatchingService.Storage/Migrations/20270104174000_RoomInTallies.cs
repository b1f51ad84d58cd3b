using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>A tally that changes on its own page needs no new index entry. Stored pages are not rewritten.</summary>
internal sealed partial class RoomInTallies : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.Sql("ALTER TABLE visit_tallies SET (fillfactor = 45)");
}
