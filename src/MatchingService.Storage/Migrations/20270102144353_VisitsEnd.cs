using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>A stored run takes the last date that its region may invite to, so no notification is read.</summary>
internal sealed partial class VisitsEnd : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.Sql(
            """
            ALTER TABLE runs ADD visits_end_at timestamptz NOT NULL DEFAULT '-infinity';
            UPDATE runs SET visits_end_at = expires_at + (notice_days + visit_days - 1) * interval '24 hours'
            FROM regions r WHERE r.id = region_id AND status = 'completed';
            CREATE INDEX ix_runs_visits_end_at ON runs (visits_end_at);
            """
        );
}
