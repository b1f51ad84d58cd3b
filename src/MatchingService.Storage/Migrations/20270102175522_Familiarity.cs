using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Tallies notifications by how well their donors know the site, and keeps a region's habits with its fit.</summary>
internal sealed partial class Familiarity : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropPrimaryKey(
                name: "pk_site_tallies",
                table: "site_tallies");

            // A kept fit has another shape now, and the next run makes it again.
            migrationBuilder.Sql("DELETE FROM site_fits");
            migrationBuilder.RenameColumn(
                name: "bands",
                table: "site_fits",
                newName: "effects");

            migrationBuilder.AddColumn<int>(
                name: "familiarity",
                table: "site_tallies",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "habits",
                table: "site_fits",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddPrimaryKey(
                name: "pk_site_tallies",
                table: "site_tallies",
                columns: ["run_id", "recipient_id", "band", "familiarity"]);
        }
}
