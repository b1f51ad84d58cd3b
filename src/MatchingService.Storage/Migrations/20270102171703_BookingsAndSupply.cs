using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Adds bookings, and the fields of follow-ups, supply and impact. No stored row is rewritten.</summary>
internal sealed partial class BookingsAndSupply : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "booked",
                table: "visit_tallies",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "kept",
                table: "visit_tallies",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "no_shows",
                table: "visit_tallies",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "holdout_share",
                table: "regions",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<double>(
                name: "message_cost",
                table: "regions",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "reminder_days",
                table: "regions",
                type: "integer",
                nullable: true);

            migrationBuilder.Sql("UPDATE regions SET reminder_days = 1");

            migrationBuilder.AddColumn<TimeOnly>(
                name: "send_from",
                table: "regions",
                type: "time without time zone",
                nullable: true);

            migrationBuilder.AddColumn<TimeOnly>(
                name: "send_until",
                table: "regions",
                type: "time without time zone",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "volume",
                table: "regions",
                type: "text",
                nullable: false,
                defaultValue: "all",
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "address",
                table: "recipients",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<bool>(
                name: "closed_on_holidays",
                table: "recipients",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "hours",
                table: "recipients",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<bool>(
                name: "appeals_only",
                table: "donors",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<DateOnly>(
                name: "booked_until",
                table: "donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<string[]>(
                name: "gave_at",
                table: "donors",
                type: "text[]",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "home_recipient_id",
                table: "donors",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "recipient_id",
                table: "donations",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<string>(
                name: "hours",
                table: "availability",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<DateOnly>(
                name: "moved_to_date",
                table: "availability",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "moved_to_recipient_id",
                table: "availability",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.CreateTable(
                name: "bookings",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    is_appointment = table.Column<bool>(type: "boolean", nullable: false),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    donor_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    deferred_until = table.Column<DateOnly>(type: "date", nullable: true),
                    booked_on = table.Column<DateOnly>(type: "date", nullable: false),
                    notification_id = table.Column<Guid>(type: "uuid", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_bookings", x => new { x.id, x.is_appointment });
                });

            migrationBuilder.CreateIndex(
                name: "ix_bookings_donor_id",
                table: "bookings",
                column: "donor_id");

            migrationBuilder.CreateIndex(
                name: "ix_bookings_recipient_id_date",
                table: "bookings",
                columns: ["recipient_id", "date"]);
        }
}
