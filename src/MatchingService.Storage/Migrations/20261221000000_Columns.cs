using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace MatchingService.Storage.Migrations
{
    /// <inheritdoc />
    internal sealed partial class Columns : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "activated",
                table: "trainings",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "automatic",
                table: "trainings",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "reason",
                table: "trainings",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "appeal_gap_days",
                table: "regions",
                type: "integer",
                nullable: false,
                defaultValue: 3);

            migrationBuilder.AddColumn<int>(
                name: "daily_limit",
                table: "regions",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "donation_rules",
                table: "regions",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "max_age",
                table: "regions",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "min_age",
                table: "regions",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "model_id",
                table: "regions",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "notice_days",
                table: "regions",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "show_rate",
                table: "regions",
                type: "double precision",
                nullable: false,
                defaultValue: 1.0);

            migrationBuilder.AddColumn<double>(
                name: "target_stock_days",
                table: "regions",
                type: "double precision",
                nullable: false,
                defaultValue: 6.0);

            migrationBuilder.AddColumn<int>(
                name: "visit_days",
                table: "regions",
                type: "integer",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<short[]>(
                name: "open_weekdays",
                table: "recipients",
                type: "smallint[]",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "product",
                table: "recipients",
                type: "text",
                nullable: false,
                defaultValue: "whole",
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "slots",
                table: "recipients",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<double[]>(
                name: "availability",
                table: "plans",
                type: "double precision[]",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "slot_prices",
                table: "plans",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "appeal_id",
                table: "notifications",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<short>(
                name: "blood_type",
                table: "notifications",
                type: "smallint",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "cancel_reason",
                table: "notifications",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "expected_visits",
                table: "notifications",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "max_weight",
                table: "notifications",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<short>(
                name: "rand_attempt",
                table: "notifications",
                type: "smallint",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "rand_weight",
                table: "notifications",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "visit_date",
                table: "notifications",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "failed_review",
                table: "model_activations",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "review",
                table: "model_activations",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "reviewed_at",
                table: "model_activations",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<Guid>(
                name: "training_id",
                table: "model_activations",
                type: "uuid",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "cancelled",
                table: "ledger",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "cancelled_weight",
                table: "ledger",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<double>(
                name: "chosen_weight",
                table: "ledger",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<double>(
                name: "closed_weight",
                table: "ledger",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<int>(
                name: "failed",
                table: "ledger",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<bool>(
                name: "limited",
                table: "ledger",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "max_correction",
                table: "ledger",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<double>(
                name: "priority",
                table: "ledger",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "rand_correction",
                table: "ledger",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.AddColumn<DateTimeOffset>(
                name: "sending_held_at",
                table: "installation",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "deferred_until",
                table: "erased_donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "donation_dates",
                table: "erased_donors",
                type: "date[]",
                nullable: true);

            migrationBuilder.AddColumn<short[]>(
                name: "donation_products",
                table: "erased_donors",
                type: "smallint[]",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "erased_on",
                table: "erased_donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "k",
                table: "erased_donors",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "key_hash",
                table: "erased_donors",
                type: "bytea",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "paused_until",
                table: "erased_donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<string[]>(
                name: "acted_at",
                table: "donors",
                type: "text[]",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "birth_year",
                table: "donors",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly>(
                name: "deferred_until",
                table: "donors",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "donation_dates",
                table: "donors",
                type: "date[]",
                nullable: true);

            migrationBuilder.AddColumn<short[]>(
                name: "donation_products",
                table: "donors",
                type: "smallint[]",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "k",
                table: "donors",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "notification_count",
                table: "donors",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<double[]>(
                name: "other_places",
                table: "donors",
                type: "double precision[]",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "radius_km",
                table: "donors",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "sex",
                table: "donors",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<bool>(
                name: "urgent_appeals",
                table: "donors",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<short[]>(
                name: "visit_weekdays",
                table: "donors",
                type: "smallint[]",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "slots",
                table: "availability",
                type: "integer",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "appeals",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    number = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityAlwaysColumn),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    visit_date = table.Column<DateOnly>(type: "date", nullable: false),
                    blood_types = table.Column<short[]>(type: "smallint[]", nullable: false),
                    actions = table.Column<double>(type: "double precision", nullable: false),
                    radius_km = table.Column<double>(type: "double precision", nullable: true),
                    max_notifications = table.Column<int>(type: "integer", nullable: true),
                    findings = table.Column<string>(type: "jsonb", nullable: false),
                    created_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    matched_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    closed_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_appeals", x => x.id);
                    table.ForeignKey(
                        name: "fk_appeals_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "baseline_tallies",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    rand = table.Column<double>(type: "double precision", nullable: false),
                    max = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_baseline_tallies", x => new { x.recipient_id, x.date });
                });

            migrationBuilder.CreateTable(
                name: "departures",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    left_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_departures", x => new { x.region_id, x.recipient_id });
                });

            migrationBuilder.CreateTable(
                name: "donations",
                columns: table => new
                {
                    donor_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    notification_id = table.Column<Guid>(type: "uuid", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_donations", x => new { x.donor_id, x.date, x.notification_id, x.kind });
                });

            migrationBuilder.CreateTable(
                name: "expired_runs",
                columns: table => new
                {
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    donor_hashes = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_expired_runs", x => x.run_id);
                });

            migrationBuilder.CreateTable(
                name: "first_release_priorities",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    priority = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_first_release_priorities", x => x.recipient_id);
                });

            migrationBuilder.CreateTable(
                name: "group_tallies",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    blood_type = table.Column<short>(type: "smallint", nullable: false),
                    expected = table.Column<double>(type: "double precision", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_group_tallies", x => new { x.region_id, x.date, x.blood_type });
                });

            migrationBuilder.CreateTable(
                name: "learning",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false),
                    enabled = table.Column<bool>(type: "boolean", nullable: false),
                    every_days = table.Column<int>(type: "integer", nullable: false),
                    checked_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    waiting_for = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_learning", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "offered_dates",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    slots = table.Column<int>(type: "integer", nullable: false),
                    show_rate = table.Column<double>(type: "double precision", nullable: false),
                    first_run_on = table.Column<DateOnly>(type: "date", nullable: false),
                    last_run_on = table.Column<DateOnly>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_offered_dates", x => new { x.region_id, x.date, x.recipient_id });
                });

            migrationBuilder.CreateTable(
                name: "run_reach",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    timing = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    due = table.Column<int>(type: "integer", nullable: false),
                    cells = table.Column<int[]>(type: "integer[]", nullable: false),
                    unreached = table.Column<int[]>(type: "integer[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_run_reach", x => new { x.region_id, x.date });
                });

            migrationBuilder.CreateTable(
                name: "site_tallies",
                columns: table => new
                {
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    band = table.Column<int>(type: "integer", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false),
                    meaningful_actions = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_site_tallies", x => new { x.run_id, x.recipient_id, x.band });
                });

            migrationBuilder.CreateTable(
                name: "stock",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    blood_type = table.Column<short>(type: "smallint", nullable: false),
                    days = table.Column<double>(type: "double precision", nullable: false),
                    reported_on = table.Column<DateOnly>(type: "date", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_stock", x => new { x.region_id, x.blood_type });
                    table.ForeignKey(
                        name: "fk_stock_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "visit_tallies",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    expected = table.Column<double>(type: "double precision", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false),
                    meaningful_actions = table.Column<int>(type: "integer", nullable: false),
                    largest = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_visit_tallies", x => new { x.recipient_id, x.date });
                });

            migrationBuilder.CreateTable(
                name: "appeal_rounds",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    appeal_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    sequence = table.Column<long>(type: "bigint", nullable: false),
                    expires_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    k = table.Column<int>(type: "integer", nullable: false),
                    model_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    notified = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_appeal_rounds", x => x.id);
                    table.ForeignKey(
                        name: "fk_appeal_rounds_appeals_appeal_id",
                        column: x => x.appeal_id,
                        principalTable: "appeals",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "ix_erased_donors_key_hash",
                table: "erased_donors",
                column: "key_hash",
                filter: "key_hash IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_appeal_rounds_appeal_id",
                table: "appeal_rounds",
                column: "appeal_id");

            migrationBuilder.CreateIndex(
                name: "ix_appeal_rounds_expires_at",
                table: "appeal_rounds",
                column: "expires_at");

            migrationBuilder.CreateIndex(
                name: "ix_appeal_rounds_region_id_date",
                table: "appeal_rounds",
                columns: new[] { "region_id", "date" });

            migrationBuilder.CreateIndex(
                name: "ix_appeal_rounds_sequence",
                table: "appeal_rounds",
                column: "sequence",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_appeals_number",
                table: "appeals",
                column: "number",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_appeals_region_id",
                table: "appeals",
                column: "region_id");

            migrationBuilder.CreateIndex(
                name: "ix_appeals_visit_date",
                table: "appeals",
                column: "visit_date");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "appeal_rounds");

            migrationBuilder.DropTable(
                name: "baseline_tallies");

            migrationBuilder.DropTable(
                name: "departures");

            migrationBuilder.DropTable(
                name: "donations");

            migrationBuilder.DropTable(
                name: "expired_runs");

            migrationBuilder.DropTable(
                name: "first_release_priorities");

            migrationBuilder.DropTable(
                name: "group_tallies");

            migrationBuilder.DropTable(
                name: "learning");

            migrationBuilder.DropTable(
                name: "offered_dates");

            migrationBuilder.DropTable(
                name: "run_reach");

            migrationBuilder.DropTable(
                name: "site_tallies");

            migrationBuilder.DropTable(
                name: "stock");

            migrationBuilder.DropTable(
                name: "visit_tallies");

            migrationBuilder.DropTable(
                name: "appeals");

            migrationBuilder.DropIndex(
                name: "ix_erased_donors_key_hash",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "activated",
                table: "trainings");

            migrationBuilder.DropColumn(
                name: "automatic",
                table: "trainings");

            migrationBuilder.DropColumn(
                name: "reason",
                table: "trainings");

            migrationBuilder.DropColumn(
                name: "appeal_gap_days",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "daily_limit",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "donation_rules",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "max_age",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "min_age",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "model_id",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "notice_days",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "show_rate",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "target_stock_days",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "visit_days",
                table: "regions");

            migrationBuilder.DropColumn(
                name: "open_weekdays",
                table: "recipients");

            migrationBuilder.DropColumn(
                name: "product",
                table: "recipients");

            migrationBuilder.DropColumn(
                name: "slots",
                table: "recipients");

            migrationBuilder.DropColumn(
                name: "availability",
                table: "plans");

            migrationBuilder.DropColumn(
                name: "slot_prices",
                table: "plans");

            migrationBuilder.DropColumn(
                name: "appeal_id",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "blood_type",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "cancel_reason",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "expected_visits",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "max_weight",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "rand_attempt",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "rand_weight",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "visit_date",
                table: "notifications");

            migrationBuilder.DropColumn(
                name: "failed_review",
                table: "model_activations");

            migrationBuilder.DropColumn(
                name: "review",
                table: "model_activations");

            migrationBuilder.DropColumn(
                name: "reviewed_at",
                table: "model_activations");

            migrationBuilder.DropColumn(
                name: "training_id",
                table: "model_activations");

            migrationBuilder.DropColumn(
                name: "cancelled",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "cancelled_weight",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "chosen_weight",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "closed_weight",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "failed",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "limited",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "max_correction",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "priority",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "rand_correction",
                table: "ledger");

            migrationBuilder.DropColumn(
                name: "sending_held_at",
                table: "installation");

            migrationBuilder.DropColumn(
                name: "deferred_until",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "donation_dates",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "donation_products",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "erased_on",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "k",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "key_hash",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "paused_until",
                table: "erased_donors");

            migrationBuilder.DropColumn(
                name: "acted_at",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "birth_year",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "deferred_until",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "donation_dates",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "donation_products",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "k",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "notification_count",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "other_places",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "radius_km",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "sex",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "urgent_appeals",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "visit_weekdays",
                table: "donors");

            migrationBuilder.DropColumn(
                name: "slots",
                table: "availability");
        }
    }
}
