using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace MatchingService.Api.Persistence.Migrations
{
    /// <inheritdoc />
    internal partial class Tables : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "action_tallies",
                columns: table => new
                {
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    arm = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    many_recipients = table.Column<bool>(type: "boolean", nullable: false),
                    weight_bin = table.Column<int>(type: "integer", nullable: false),
                    donor_group = table.Column<int>(type: "integer", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false),
                    meaningful_actions = table.Column<int>(type: "integer", nullable: false),
                    predicted = table.Column<double>(type: "double precision", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_action_tallies", x => new { x.run_id, x.arm, x.many_recipients, x.weight_bin, x.donor_group });
                });

            migrationBuilder.CreateTable(
                name: "api_keys",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    name = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    role = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    hash = table.Column<byte[]>(type: "bytea", nullable: false),
                    created_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    revoked_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_api_keys", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "donor_cells",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    cell = table.Column<int>(type: "integer", nullable: false),
                    donors = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_donor_cells", x => new { x.region_id, x.cell });
                });

            migrationBuilder.CreateTable(
                name: "donors",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    latitude = table.Column<double>(type: "double precision", nullable: false),
                    longitude = table.Column<double>(type: "double precision", nullable: false),
                    blood_type = table.Column<short>(type: "smallint", nullable: true),
                    opted_out = table.Column<bool>(type: "boolean", nullable: false),
                    first_day = table.Column<DateOnly>(type: "date", nullable: true),
                    cycle_start = table.Column<DateOnly>(type: "date", nullable: false),
                    last_donated_on = table.Column<DateOnly>(type: "date", nullable: true),
                    reported_donation_on = table.Column<DateOnly>(type: "date", nullable: true),
                    paused_until = table.Column<DateOnly>(type: "date", nullable: true),
                    age = table.Column<double>(type: "double precision", nullable: true),
                    city = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    friend_count = table.Column<double>(type: "double precision", nullable: true),
                    hub_views30d = table.Column<double>(type: "double precision", nullable: true),
                    active_days30d = table.Column<double>(type: "double precision", nullable: true),
                    joined_on = table.Column<DateOnly>(type: "date", nullable: true),
                    attributes = table.Column<string>(type: "jsonb", nullable: true),
                    last_notified_on = table.Column<DateOnly>(type: "date", nullable: true),
                    previous_notified_on = table.Column<DateOnly>(type: "date", nullable: true),
                    rand_notified_on = table.Column<DateOnly>(type: "date", nullable: true),
                    last_action_on = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_donors", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "erased_donors",
                columns: table => new
                {
                    id_hash = table.Column<byte[]>(type: "bytea", nullable: false),
                    opted_out = table.Column<bool>(type: "boolean", nullable: false),
                    last_notified_on = table.Column<DateOnly>(type: "date", nullable: true),
                    last_donated_on = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_erased_donors", x => x.id_hash);
                });

            migrationBuilder.CreateTable(
                name: "feedback",
                columns: table => new
                {
                    notification_id = table.Column<Guid>(type: "uuid", nullable: false),
                    action = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    occurred_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    received_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_feedback", x => new { x.notification_id, x.action });
                });

            migrationBuilder.CreateTable(
                name: "installation",
                columns: table => new
                {
                    id = table.Column<int>(type: "integer", nullable: false),
                    sandbox = table.Column<bool>(type: "boolean", nullable: true),
                    sandbox_now = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    erasure_salt = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_installation", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "ledger",
                columns: table => new
                {
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    arm = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    weight = table.Column<double>(type: "double precision", nullable: false),
                    rand_weight = table.Column<double>(type: "double precision", nullable: false),
                    max_weight = table.Column<double>(type: "double precision", nullable: false),
                    notifications = table.Column<int>(type: "integer", nullable: false),
                    meaningful_actions = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_ledger", x => new { x.run_id, x.arm, x.recipient_id });
                });

            migrationBuilder.CreateTable(
                name: "models",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    name = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    source = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    features = table.Column<string[]>(type: "text[]", nullable: false),
                    file = table.Column<byte[]>(type: "bytea", nullable: false),
                    created_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    report = table.Column<string>(type: "jsonb", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_models", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "notifications",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    run_id = table.Column<Guid>(type: "uuid", nullable: false),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    donor_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    arm = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    weight = table.Column<double>(type: "double precision", nullable: false),
                    distance_km = table.Column<double>(type: "double precision", nullable: false),
                    candidates = table.Column<int>(type: "integer", nullable: false),
                    propensity = table.Column<double>(type: "double precision", nullable: true),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    meaningful_action = table.Column<bool>(type: "boolean", nullable: false),
                    leased_until = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    features = table.Column<float[]>(type: "real[]", nullable: false),
                    donor_attributes = table.Column<string>(type: "jsonb", nullable: true),
                    recipient_attributes = table.Column<string>(type: "jsonb", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_notifications", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "regions",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    time_zone = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    run_at = table.Column<TimeOnly>(type: "time without time zone", nullable: false),
                    k = table.Column<int>(type: "integer", nullable: false),
                    radius_km = table.Column<double>(type: "double precision", nullable: false),
                    timing = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    period_days = table.Column<int>(type: "integer", nullable: false),
                    donation_interval_days = table.Column<int>(type: "integer", nullable: false),
                    policy = table.Column<string>(type: "jsonb", nullable: false),
                    first_period_start = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_regions", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "trainings",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    stage = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    progress = table.Column<double>(type: "double precision", nullable: false),
                    request = table.Column<string>(type: "jsonb", nullable: true),
                    started_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    finished_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    model_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    error = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_trainings", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "model_activations",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    model_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    activated_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    rolled_back_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_model_activations", x => x.id);
                    table.ForeignKey(
                        name: "fk_model_activations_models_model_id",
                        column: x => x.model_id,
                        principalTable: "models",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "experiments",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    from = table.Column<DateOnly>(type: "date", nullable: false),
                    to = table.Column<DateOnly>(type: "date", nullable: false),
                    arms = table.Column<string>(type: "jsonb", nullable: false),
                    salt = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    stopped_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_experiments", x => x.id);
                    table.ForeignKey(
                        name: "fk_experiments_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "frontiers",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    progress = table.Column<double>(type: "double precision", nullable: false),
                    started_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    finished_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    error = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    result = table.Column<string>(type: "jsonb", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_frontiers", x => x.id);
                    table.ForeignKey(
                        name: "fk_frontiers_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "plans",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    experiment_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    arm = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    fingerprint = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    recipient_ids = table.Column<string[]>(type: "text[]", nullable: false),
                    prices = table.Column<double[]>(type: "double precision[]", nullable: true),
                    summary = table.Column<string>(type: "jsonb", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_plans", x => x.id);
                    table.ForeignKey(
                        name: "fk_plans_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "recipients",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    name = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    latitude = table.Column<double>(type: "double precision", nullable: false),
                    longitude = table.Column<double>(type: "double precision", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    blood_types = table.Column<short[]>(type: "smallint[]", nullable: false),
                    priority = table.Column<double>(type: "double precision", nullable: false),
                    attributes = table.Column<string>(type: "jsonb", nullable: true),
                    retired = table.Column<bool>(type: "boolean", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_recipients", x => x.id);
                    table.ForeignKey(
                        name: "fk_recipients_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "runs",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    sequence = table.Column<long>(type: "bigint", nullable: true),
                    expires_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    policy = table.Column<string>(type: "jsonb", nullable: false),
                    k = table.Column<int>(type: "integer", nullable: false),
                    experiment_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    model_id = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    notified = table.Column<int>(type: "integer", nullable: false),
                    skipped = table.Column<string>(type: "jsonb", nullable: false),
                    arms = table.Column<string>(type: "jsonb", nullable: false),
                    warnings = table.Column<string[]>(type: "text[]", nullable: false),
                    error = table.Column<string>(type: "text", nullable: true, collation: "C"),
                    stage = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    progress = table.Column<double>(type: "double precision", nullable: false),
                    stage_seconds = table.Column<string>(type: "jsonb", nullable: false),
                    attempts = table.Column<int>(type: "integer", nullable: false),
                    started_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    finished_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true),
                    heartbeat_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_runs", x => x.id);
                    table.ForeignKey(
                        name: "fk_runs_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "planned_donors",
                columns: table => new
                {
                    plan_id = table.Column<Guid>(type: "uuid", nullable: false),
                    donor_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    days = table.Column<int[]>(type: "integer[]", nullable: false),
                    recipients = table.Column<int[]>(type: "integer[]", nullable: false),
                    probabilities = table.Column<double[]>(type: "double precision[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_planned_donors", x => new { x.plan_id, x.donor_id });
                    table.ForeignKey(
                        name: "fk_planned_donors_plans_plan_id",
                        column: x => x.plan_id,
                        principalTable: "plans",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "availability",
                columns: table => new
                {
                    recipient_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    probability = table.Column<double>(type: "double precision", nullable: true),
                    available = table.Column<bool>(type: "boolean", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_availability", x => new { x.recipient_id, x.date });
                    table.ForeignKey(
                        name: "fk_availability_recipients_recipient_id",
                        column: x => x.recipient_id,
                        principalTable: "recipients",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "ix_api_keys_hash",
                table: "api_keys",
                column: "hash",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_donors_region_id_cycle_start",
                table: "donors",
                columns: new[] { "region_id", "cycle_start" });

            migrationBuilder.CreateIndex(
                name: "ix_experiments_region_id",
                table: "experiments",
                column: "region_id");

            migrationBuilder.CreateIndex(
                name: "ix_frontiers_region_id",
                table: "frontiers",
                column: "region_id");

            migrationBuilder.CreateIndex(
                name: "ix_model_activations_model_id",
                table: "model_activations",
                column: "model_id");

            migrationBuilder.CreateIndex(
                name: "ix_notifications_donor_id",
                table: "notifications",
                column: "donor_id");

            migrationBuilder.CreateIndex(
                name: "ix_notifications_unsent",
                table: "notifications",
                column: "id",
                filter: "status = 'chosen'");

            migrationBuilder.CreateIndex(
                name: "ix_planned_donors_donor_id",
                table: "planned_donors",
                column: "donor_id");

            migrationBuilder.CreateIndex(
                name: "ix_plans_region_id",
                table: "plans",
                column: "region_id");

            migrationBuilder.CreateIndex(
                name: "ix_recipients_region_id",
                table: "recipients",
                column: "region_id");

            migrationBuilder.CreateIndex(
                name: "ix_runs_expires_at",
                table: "runs",
                column: "expires_at");

            migrationBuilder.CreateIndex(
                name: "ix_runs_heartbeat_at",
                table: "runs",
                column: "heartbeat_at",
                filter: "status = 'running'");

            migrationBuilder.CreateIndex(
                name: "ix_runs_region_id_date",
                table: "runs",
                columns: new[] { "region_id", "date" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_runs_sequence",
                table: "runs",
                column: "sequence",
                unique: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "action_tallies");

            migrationBuilder.DropTable(
                name: "api_keys");

            migrationBuilder.DropTable(
                name: "availability");

            migrationBuilder.DropTable(
                name: "donor_cells");

            migrationBuilder.DropTable(
                name: "donors");

            migrationBuilder.DropTable(
                name: "erased_donors");

            migrationBuilder.DropTable(
                name: "experiments");

            migrationBuilder.DropTable(
                name: "feedback");

            migrationBuilder.DropTable(
                name: "frontiers");

            migrationBuilder.DropTable(
                name: "installation");

            migrationBuilder.DropTable(
                name: "ledger");

            migrationBuilder.DropTable(
                name: "model_activations");

            migrationBuilder.DropTable(
                name: "notifications");

            migrationBuilder.DropTable(
                name: "planned_donors");

            migrationBuilder.DropTable(
                name: "runs");

            migrationBuilder.DropTable(
                name: "trainings");

            migrationBuilder.DropTable(
                name: "recipients");

            migrationBuilder.DropTable(
                name: "models");

            migrationBuilder.DropTable(
                name: "plans");

            migrationBuilder.DropTable(
                name: "regions");
        }
    }
}
