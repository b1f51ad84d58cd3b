using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace MatchingService.Storage.Migrations
{
    /// <inheritdoc />
    internal sealed partial class Scale : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "held",
                table: "plans",
                type: "jsonb",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "leases",
                columns: table => new
                {
                    batch_id = table.Column<Guid>(type: "uuid", nullable: false),
                    first_number = table.Column<int>(type: "integer", nullable: false),
                    last_number = table.Column<int>(type: "integer", nullable: false),
                    until = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_leases", x => new { x.batch_id, x.first_number });
                });

            migrationBuilder.CreateTable(
                name: "site_fits",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    records = table.Column<string>(type: "jsonb", nullable: false),
                    bands = table.Column<string>(type: "jsonb", nullable: false),
                    action_rates = table.Column<string>(type: "jsonb", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_site_fits", x => x.region_id);
                    table.ForeignKey(
                        name: "fk_site_fits_regions_region_id",
                        column: x => x.region_id,
                        principalTable: "regions",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.Sql(MigrationScript.Read("20261221000500_Scale"));
        }
    }
}
