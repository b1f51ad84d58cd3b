using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Api.Persistence.Migrations;

/// <summary>What the model cannot express: partitions, and the triggers that hold the rules on every path.</summary>
[DbContext(typeof(MatchingDb))]
[Migration("20261220000100_Guarantees")]
internal sealed class Guarantees : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        foreach (var part in (string[])["Storage", "Notifications", "Donors"])
        {
            using var script = new StreamReader(typeof(Guarantees).Assembly.GetManifestResourceStream($"20261220000100_Guarantees.{part}.sql")!);
            migrationBuilder.Sql(script.ReadToEnd());
        }
    }
}
