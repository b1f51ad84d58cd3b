using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Adds what impact is counted from, and the categories of appeals. No row is rewritten.</summary>
internal sealed partial class Impact : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "holdout_share",
                table: "runs",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<bool>(
                name: "appeals_only",
                table: "erased_donors",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<DateOnly>(
                name: "entered_on",
                table: "donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "opted_out_on",
                table: "donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "categories",
                table: "appeals",
                type: "jsonb",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "departed_tallies",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    experiment_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    arm = table.Column<int>(type: "integer", nullable: false),
                    holdout_group = table.Column<int>(type: "integer", nullable: false),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    entered = table.Column<int>(type: "integer", nullable: false),
                    departed = table.Column<int>(type: "integer", nullable: false),
                    donations = table.Column<int>(type: "integer", nullable: false),
                    uncredited = table.Column<int>(type: "integer", nullable: false),
                    earlier = table.Column<int>(type: "integer", nullable: false),
                    opt_outs = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_departed_tallies", x => new { x.region_id, x.experiment_id, x.arm, x.holdout_group, x.date });
                });
        }
}
