using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;
using Npgsql;

namespace MatchingService.Engine.Snapshot;

/// <summary>The columns that make a <see cref="DonorRow"/>.</summary>
internal static class DonorColumns
{
    /// <summary>A query selects these, and then the multiplicity.</summary>
    public const string List = """
        id, latitude, longitude, blood_type, opted_out OR awaits_consent OR id IN (SELECT donor_id FROM pending_opt_outs),
        cycle_start, paused_until,
        CASE WHEN open_deferral IS NULL THEN deferred_until ELSE 'infinity' END,
        rand_notified_on, last_notified_on, last_action_on, age, city, friend_count, hub_views30d, active_days30d,
        joined_on, attributes, last_donated_on, reported_donation_on, donation_dates, donation_products,
        sex = 'female', birth_year, k, radius_km, other_places, visit_weekdays, urgent_appeals,
        notification_count, acted_at, birth_date, unreachable, booked_until, appeals_only, home_recipient_id, gave_at,
        gave_on
        """;

    private const int FirstWish = 24;
    private const int FirstOfHistory = FirstWish + 5;

    public static DonorRow ToRow(NpgsqlDataReader reader)
    {
        DateOnly? Date(int column) => reader.IsDBNull(column) ? null : reader.GetFieldValue<DateOnly>(column);
        float? Number(int column) => reader.IsDBNull(column) ? null : (float)reader.GetDouble(column);
        string? Text(int column) => reader.IsDBNull(column) ? null : reader.GetString(column);

        var lastNotifiedOn = Date(9);
        var dates = ListAt<DateOnly>(reader, 20);
        var products = dates is null ? null : Array.ConvertAll(ListAt<short>(reader, 21)!, number => (Product)number);
        var (listed, reported) = (Date(18), Date(19));
        var home = Text(FirstOfHistory + 6);
        var gaveAt = ListAt<string?>(reader, FirstOfHistory + 7);
        return new DonorRow
        {
            Id = reader.GetString(0),
            Location = new GeoPoint(reader.GetDouble(1), reader.GetDouble(2)),
            BloodType = reader.IsDBNull(3) ? null : (BloodGroup)reader.GetInt16(3),
            OptedOut = reader.GetBoolean(4),
            CycleStart = reader.GetFieldValue<DateOnly>(5),
            PausedUntil = Date(6),
            DeferredUntil = Date(7),
            RandNotifiedOn = Date(8) ?? lastNotifiedOn,
            Facts = new DonorFacts
            {
                LastNotifiedOn = lastNotifiedOn,
                LastActionOn = Date(10),
                Age = Number(11),
                City = Text(12),
                FriendCount = Number(13),
                HubViews30d = Number(14),
                ActiveDays30d = Number(15),
                JoinedOn = Date(16),
                AttributesJson = Text(17),
                PastNotifications = reader.GetInt32(FirstOfHistory),
                ActedAt = ListAt<string>(reader, FirstOfHistory + 1) ?? [],
                UsualSite = UsualSite.Of(home, gaveAt),
                HasHomeSite = home is not null,
                GaveAt = gaveAt,

                // A row that no donation has touched since an upgrade has only the last year's dates.
                GaveOn = ListAt<DateOnly>(reader, FirstOfHistory + 8) ?? dates,
                LastDonatedOn = listed > reported ? listed : reported ?? listed,
            },
            Donations = new DonationHistory(listed, reported, dates, products),
            Sex =
                reader.IsDBNull(22) ? null
                : reader.GetBoolean(22) ? Sex.Female
                : Sex.Male,
            BirthYear = reader.IsDBNull(23) ? null : reader.GetInt32(23),
            BirthDate = Date(FirstOfHistory + 2),
            Unreachable = reader.GetBoolean(FirstOfHistory + 3),
            BookedUntil = Date(FirstOfHistory + 4),
            AppealsOnly = reader.GetBoolean(FirstOfHistory + 5),
            Wishes = ToWishes(reader),
            Multiplicity = reader.GetDouble(reader.FieldCount - 1),
        };
    }

    private static DonorWishes ToWishes(NpgsqlDataReader reader)
    {
        int? k = reader.IsDBNull(FirstWish) ? null : reader.GetInt32(FirstWish);
        double? radiusKm = reader.IsDBNull(FirstWish + 1) ? null : reader.GetDouble(FirstWish + 1);
        var places = ListAt<double>(reader, FirstWish + 2);
        var weekdays = ListAt<short>(reader, FirstWish + 3);
        var urgentAppeals = reader.GetBoolean(FirstWish + 4);
        if (k is null && radiusKm is null && places is null && weekdays is null && !urgentAppeals)
        {
            return DonorWishes.None;
        }

        return new DonorWishes
        {
            K = k,
            RadiusKm = radiusKm,
            OtherPlaces = places is null ? [] : [.. places.Chunk(2).Select(place => new GeoPoint(place[0], place[1]))],
            VisitWeekdays = weekdays is { Length: > 0 and < 7 }
                ? Array.ConvertAll(weekdays, day => (Weekday)day)
                : null,
            UrgentAppeals = urgentAppeals,
        };
    }

    private static T[]? ListAt<T>(NpgsqlDataReader reader, int column) =>
        reader.IsDBNull(column) ? null : reader.GetFieldValue<T[]>(column);
}
