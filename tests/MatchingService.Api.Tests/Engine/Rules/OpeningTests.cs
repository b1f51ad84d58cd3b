using MatchingService.Engine.Rules;

namespace MatchingService.Api.Tests.Engine.Rules;

public class OpeningTests
{
    [Fact]
    public async Task The_rule_agrees_with_the_databases_backstop_on_every_combination()
    {
        await using var service = await TestService.Sandbox();
        await service.Execute(
            $"""
            INSERT INTO recipients (id, region_id, latitude, longitude, kind, blood_types, priority, retired, open_weekdays, slots)
            SELECT row_number() OVER (), 'default', 0, 0, kind, '{"{}"}', 1, retired, weekdays::smallint[], slots
            FROM unnest(ARRAY['static', 'event']) AS kind, unnest(ARRAY[true, false]) AS retired,
                unnest(ARRAY[NULL, '{"{}"}', '{"{1,3,7}"}']) AS weekdays, unnest(ARRAY[NULL, 0, 5]) AS slots;
            INSERT INTO availability (recipient_id, date, probability, available, slots)
            SELECT id, date '{Town.Date(
                0
            )}' + (row_number() OVER (PARTITION BY id))::int, probability, available, own_slots
            FROM recipients, unnest(ARRAY[NULL, 0, 0.5, 1]) AS probability, unnest(ARRAY[NULL, true, false]) AS available,
                unnest(ARRAY[NULL, 0, 5]) AS own_slots
            """
        );
        var byDatabase = await service.Query<string>(
            $"""
            SELECT concat_ws(' ', p.id, day, notice) FROM recipients p
            CROSS JOIN generate_series(0, 45) AS day CROSS JOIN generate_series(0, 1) AS notice
            LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = date '{Town.Date(0)}' + day
            WHERE recipient_is_open(p, a, date '{Town.Date(0)}' + day - notice, date '{Town.Date(0)}' + day)
            """
        );

        await using var db = service.NewContext();
        var entries = db.Availability.ToDictionary(entry => (entry.RecipientId, entry.Date));
        var byService =
            from recipient in db.Recipients.ToList()
            from day in Enumerable.Range(0, 46)
            from notice in new[] { 0, 1 }
            let date = TestService.Start.AddDays(day)
            where
                Opening.IsOpen(recipient, entries.GetValueOrDefault((recipient.Id, date)), date, date.AddDays(-notice))
            select $"{recipient.Id} {day} {notice}";

        Assert.NotEmpty(byDatabase);
        Assert.Equal(byDatabase.Order(), byService.Order());
    }
}
