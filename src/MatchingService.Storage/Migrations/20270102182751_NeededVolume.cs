using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>A run keeps whom <c>volume: needed</c> asked, and why.</summary>
internal sealed partial class NeededVolume : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.AddColumn<string>(name: "need", table: "runs", type: "jsonb", nullable: true);
}
