using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>What tells a restored database from its original, suspended keys, and paused webhooks.</summary>
internal sealed partial class Restores : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<DateTimeOffset>(
            name: "paused_until",
            table: "webhooks",
            type: "timestamp with time zone",
            nullable: true);

        migrationBuilder.AddColumn<DateTimeOffset>(
            name: "suspended_at",
            table: "api_keys",
            type: "timestamp with time zone",
            nullable: true);

        migrationBuilder.CreateTable(
            name: "heartbeats",
            columns: table => new
            {
                id = table.Column<Guid>(type: "uuid", nullable: false),
                beats = table.Column<long>(type: "bigint", nullable: false),
                at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                is_last = table.Column<bool>(type: "boolean", nullable: false)
            },
            constraints: table =>
            {
                table.PrimaryKey("pk_heartbeats", x => x.id);
            });

        migrationBuilder.CreateTable(
            name: "lineage",
            columns: table => new
            {
                id = table.Column<int>(type: "integer", nullable: false),
                began_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                cause = table.Column<string>(type: "text", nullable: true, collation: "C"),
                origin = table.Column<string>(type: "text", nullable: false, collation: "C"),
                timeline = table.Column<string>(type: "text", nullable: true, collation: "C"),
                folder_birth = table.Column<string>(type: "text", nullable: true, collation: "C")
            },
            constraints: table =>
            {
                table.PrimaryKey("pk_lineage", x => x.id);
            });
    }
}
