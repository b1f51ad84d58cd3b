using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;
using NpgsqlTypes;

namespace MatchingService.Storage.Migrations;

/// <summary>Adds follow-ups, and the wordings that notifications were made under.</summary>
internal sealed partial class FollowUps : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "closures",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    is_called_off = table.Column<bool>(type: "boolean", nullable: false),
                    moved_to_recipient_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    moved_to_date = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_closures", x => new { x.recipient_id, x.date });
                });

            migrationBuilder.CreateTable(
                name: "follow_up_causes",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    donor_ids = table.Column<string[]>(type: "text[]", nullable: true),
                    waiting_ids = table.Column<string[]>(type: "text[]", nullable: true),
                    erased_ids = table.Column<string[]>(type: "text[]", nullable: true),
                    recipient_ids = table.Column<string[]>(type: "text[]", nullable: true),
                    booked_recipient_ids = table.Column<string[]>(type: "text[]", nullable: true),
                    booked_dates = table.Column<DateOnly[]>(type: "date[]", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_follow_up_causes", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "follow_ups",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    number = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    kind = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    donor_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    visit_date = table.Column<DateOnly>(type: "date", nullable: false),
                    moved_to_recipient_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    moved_to_date = table.Column<DateOnly>(type: "date", nullable: true),
                    wording = table.Column<string>(type: "jsonb", nullable: false),
                    moved_to_wording = table.Column<string>(type: "jsonb", nullable: true),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    made_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    ready_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    leased_until = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    told_when_reopened = table.Column<string[]>(type: "text[]", nullable: true),
                    is_outdated = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_follow_ups", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "followed_clocks",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    today = table.Column<DateOnly>(type: "date", nullable: false),
                    reminder_days = table.Column<int>(type: "integer", nullable: true),
                    is_sending = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_followed_clocks", x => x.region_id);
                });

            migrationBuilder.CreateTable(
                name: "former_wordings",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    last_sequence = table.Column<long>(type: "bigint", nullable: false),
                    name = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    address = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    hours = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_former_wordings", x => new { x.recipient_id, x.date, x.last_sequence });
                });

            migrationBuilder.CreateTable(
                name: "handouts",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    batch_id = table.Column<Guid>(type: "uuid", nullable: false),
                    numbers = table.Column<NpgsqlRange<int>[]>(type: "int4multirange", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_handouts", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_availability_moved_to_date",
                table: "availability",
                column: "moved_to_date",
                filter: "moved_to_date IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_closures_date",
                table: "closures",
                column: "date");

            migrationBuilder.CreateIndex(
                name: "ix_follow_ups_donor_id",
                table: "follow_ups",
                column: "donor_id");

            migrationBuilder.CreateIndex(
                name: "ix_follow_ups_moved_to_date",
                table: "follow_ups",
                column: "moved_to_date",
                filter: "moved_to_date IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_follow_ups_number",
                table: "follow_ups",
                column: "number",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_follow_ups_ready_at",
                table: "follow_ups",
                column: "ready_at",
                filter: "status = 'chosen'");

            migrationBuilder.CreateIndex(
                name: "ix_follow_ups_recipient_id_visit_date",
                table: "follow_ups",
                columns: ["recipient_id", "visit_date"]);

            migrationBuilder.CreateIndex(
                name: "ix_handouts_batch_id",
                table: "handouts",
                column: "batch_id");

            // Nothing says which of the stored notifications a pipeline has seen, so each may have been sent.
            migrationBuilder.Sql(
                """
                INSERT INTO handouts (batch_id, numbers)
                SELECT id, int4multirange(int4range(1, notified, '[]')) FROM (
                    SELECT id, date, notified FROM runs UNION ALL SELECT id, date, notified FROM appeal_rounds) AS stored
                WHERE notified > 0 AND date >= coalesce((SELECT max(date) FROM runs) - 90, date)
                """);
        }
}
