using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

namespace MatchingService.Storage.Migrations;

/// <summary>
/// Remembers calendars' events, and who closed a date or a place. Stored dates keep an unknown source, so no row is
/// rewritten.
/// </summary>
internal sealed partial class Calendars : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "closed_by",
                table: "recipients",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "own_slots",
                table: "availability",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "set_by",
                table: "availability",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.CreateTable(
                name: "event_dates",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    starts_at = table.Column<TimeSpan>(type: "interval", nullable: false),
                    uid = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    occurrence = table.Column<DateOnly>(type: "date", nullable: true),
                    calendar_id = table.Column<Guid>(type: "uuid", nullable: false),
                    calendar_name = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    is_of_one_place = table.Column<bool>(type: "boolean", nullable: false),
                    sequence = table.Column<int>(type: "integer", nullable: true),
                    change_sequence = table.Column<int>(type: "integer", nullable: true),
                    stamp = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    state = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    is_closure = table.Column<bool>(type: "boolean", nullable: false),
                    is_extra = table.Column<bool>(type: "boolean", nullable: false),
                    slots = table.Column<int>(type: "integer", nullable: true),
                    moved_to_recipient_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    moved_to_date = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_event_dates", x => x.id);
                    table.ForeignKey(
                        name: "fk_event_dates_recipients_recipient_id",
                        column: x => x.recipient_id,
                        principalTable: "recipients",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "loaded_calendars",
                columns: table => new
                {
                    digest = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    loaded_on = table.Column<DateOnly>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_loaded_calendars", x => new { x.digest, x.region_id });
                });

            migrationBuilder.CreateIndex(
                name: "ix_event_dates_calendar_id",
                table: "event_dates",
                column: "calendar_id");

            migrationBuilder.CreateIndex(
                name: "ix_event_dates_recipient_id_date",
                table: "event_dates",
                columns: ["recipient_id", "date"]);

            migrationBuilder.CreateIndex(
                name: "ix_event_dates_uid",
                table: "event_dates",
                column: "uid");
        }
}
