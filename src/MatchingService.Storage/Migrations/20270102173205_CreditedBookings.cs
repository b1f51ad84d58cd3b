using Microsoft.EntityFrameworkCore.Migrations;

namespace MatchingService.Storage.Migrations;

/// <summary>
/// Adds what bookings need to be credited and to survive stale files. Each appointment for a visit that is still ahead
/// becomes a booking.
/// </summary>
internal sealed partial class CreditedBookings : Migration
{
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "donations",
                table: "visit_tallies",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<bool>(
                name: "of_booking",
                table: "feedback",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string[]>(
                name: "left_visits",
                table: "bookings",
                type: "text[]",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "updated_at",
                table: "bookings",
                type: "timestamp",
                nullable: true);

        migrationBuilder.Sql(
            """
            INSERT INTO bookings (id, is_appointment, region_id, donor_id, recipient_id, date, status, booked_on, notification_id)
            SELECT n.id, true, n.region_id, n.donor_id, n.recipient_id, n.visit_date, 'booked', n.date, n.id
            FROM feedback f JOIN notifications n ON n.id = f.notification_id, installation
            WHERE f.action = 'appointment' AND n.visit_date >= (coalesce(sandbox_now, now()) AT TIME ZONE 'UTC')::date - 1
                AND NOT EXISTS (SELECT FROM feedback gave WHERE gave.notification_id = n.id AND gave.action = 'donation');

            UPDATE visit_tallies t SET booked = b.booked
            FROM (SELECT recipient_id, date, count(*) AS booked FROM bookings GROUP BY 1, 2) AS b
            WHERE t.recipient_id = b.recipient_id AND t.date = b.date;

            UPDATE donors d SET booked_until = b.date
            FROM (SELECT donor_id, max(date) AS date FROM bookings GROUP BY 1) AS b WHERE d.id = b.donor_id;
            """
        );
        }
}
