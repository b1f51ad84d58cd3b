using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>
/// Tallies invitations by their day, and has the show rate learnt where it was the default of 1. Earlier invitations are
/// not tallied, so they keep their prediction.
/// </summary>
internal sealed partial class InvitationTallies : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AlterColumn<double>(
                name: "show_rate",
                table: "regions",
                type: "double precision",
                nullable: true,
                oldClrType: typeof(double),
                oldType: "double precision",
                oldDefaultValue: 1.0);

            migrationBuilder.Sql("UPDATE regions SET show_rate = NULL WHERE show_rate = 1");

            migrationBuilder.CreateTable(
                name: "invitation_tallies",
                columns: table => new
                {
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    visit_date = table.Column<DateOnly>(type: "date", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false),
                    weight = table.Column<double>(type: "double precision", nullable: false),
                    expected = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_invitation_tallies", x => new { x.run_id, x.recipient_id, x.visit_date });
                });
        }
}
