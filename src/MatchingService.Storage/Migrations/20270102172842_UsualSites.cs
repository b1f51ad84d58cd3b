using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>Keeps when each donor gave beside where, so that both can outlive retention.</summary>
internal sealed partial class UsualSites : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<DateOnly>(
                name: "donations_kept_from",
                table: "installation",
                type: "date",
                nullable: true);

            migrationBuilder.AddColumn<DateOnly[]>(
                name: "gave_on",
                table: "donors",
                type: "date[]",
                nullable: true);
        }
}
