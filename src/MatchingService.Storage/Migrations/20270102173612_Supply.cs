using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Stock by product and in units, daily flows, holidays, and the tally of the last year's donations.</summary>
internal sealed partial class Supply : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropPrimaryKey(
                name: "pk_stock",
                table: "stock");

            migrationBuilder.AlterColumn<double>(
                name: "days",
                table: "stock",
                type: "double precision",
                nullable: true,
                oldClrType: typeof(double),
                oldType: "double precision");

            migrationBuilder.AddColumn<string>(
                name: "product",
                table: "stock",
                type: "text",
                nullable: false,
                defaultValue: "whole",
                collation: "C");

            migrationBuilder.AddColumn<double>(
                name: "units",
                table: "stock",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "closed_dates",
                table: "recipients",
                type: "date[]",
                nullable: true);

            migrationBuilder.AddPrimaryKey(
                name: "pk_stock",
                table: "stock",
                columns: ["region_id", "blood_type", "product"]);

            migrationBuilder.CreateTable(
                name: "donation_tallies",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    product = table.Column<short>(type: "smallint", nullable: false),
                    blood_type = table.Column<short>(type: "smallint", nullable: false),
                    donations = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_donation_tallies", x => new { x.region_id, x.date, x.product, x.blood_type });
                });

            migrationBuilder.CreateTable(
                name: "flows",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    product = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    blood_type = table.Column<short>(type: "smallint", nullable: false),
                    issued = table.Column<double>(type: "double precision", nullable: true),
                    collected = table.Column<double>(type: "double precision", nullable: true),
                    expired = table.Column<double>(type: "double precision", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_flows", x => new { x.region_id, x.date, x.product, x.blood_type });
                });

            migrationBuilder.CreateTable(
                name: "holidays",
                columns: table => new
                {
                    region_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    date = table.Column<DateOnly>(type: "date", nullable: false),
                    name = table.Column<string>(type: "text", nullable: true, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_holidays", x => new { x.region_id, x.date });
                });
    
        // A date that only a donor list gave is not counted.
        migrationBuilder.Sql(
            """
            INSERT INTO donation_tallies (region_id, date, product, blood_type, donations)
            SELECT region_id, given.date, given.product, coalesce(blood_type, -1), count(*)
            FROM donors, unnest(donation_dates, donation_products) AS given (date, product)
            WHERE EXISTS (SELECT FROM donations WHERE donor_id = id AND date = given.date AND kind <> 'listed')
            GROUP BY 1, 2, 3, 4
            """
        );
    }
}
