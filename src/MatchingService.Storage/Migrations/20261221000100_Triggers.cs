using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>The functions and triggers for deferrals, cancelling, visit dates, slots and the ledger.</summary>
[DbContext(typeof(MatchingDb))]
[Migration(Id)]
internal sealed class Triggers : Migration
{
    private const string Id = "20261221000100_Triggers";

    private static readonly string[] Parts = ["DonorIdKey", "Donations", "Batches", "Edges", "Notifications", "Donors", "Recipients", "Ledger", "Rules", "Learning", "Appeals", "History"];

    protected override void Up(MigrationBuilder migrationBuilder)
    {
        foreach (var part in Parts)
        {
            migrationBuilder.Sql(MigrationScript.Read($"{Id}.{part}"));
        }
    }
}
