using System.Globalization;
using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

/// <summary>Edits a calendar at random, and loads each edition and old ones between them.</summary>
public class CalendarPropertyTests(ImportTest.OneService shared) : CalendarTest(shared)
{
    private const int Editions = 25;

    [Theory]
    [InlineData(1, true, true)]
    [InlineData(2, true, true)]
    [InlineData(3, true, false)]
    [InlineData(4, true, false)]
    [InlineData(5, false, true)]
    [InlineData(6, false, true)]
    public async Task Any_history_ends_with_the_dates_of_the_latest_file(int seed, bool hasSequence, bool hasStamp)
    {
        await AddPlaces();
        var random = new Random(seed);
        var events = Enumerable.Range(0, 8).Select(number => Planned.New(number, random)).ToList();
        var files = new List<string>();
        var closed = new HashSet<string>();
        for (var edition = 0; edition < Editions; edition++)
        {
            Edit(events, random, 100 + edition);
            var stamp = hasStamp ? $"DTSTAMP:20260301T00{edition:00}00Z|" : "";
            var file = Calendar(events.SelectMany(one => one.Texts(hasSequence)).Select(text => stamp + text), Named);

            // Without stamps, deleting the newest event gives an old file again, and only the caller can tell.
            await Import("availability", file, files.Contains(file) ? "whole=true" : "").Ok();
            files.Add(file);
            if (random.Next(6) == 0 && events.SelectMany(one => one.Dates()).FirstOrDefault() is { } date)
            {
                await Put(date.Split(' ')[0], new { date = date.Split(' ')[1], available = false });
                closed.Add(date);
            }

            var old = await Import("availability", files[random.Next(files.Count)]);
            Assert.True(
                old.Status == HttpStatusCode.OK || (!hasStamp && old.Text.Contains("imported before")),
                old.Text
            );
            var expected = events
                .SelectMany(one => one.Dates().Except(closed).Select(day => (Day: day, one.Slots)))
                .GroupBy(session => session.Day, (day, sessions) => $"{day} {sessions.Sum(one => one.Slots)}");
            Assert.Equal(
                expected.Order(StringComparer.Ordinal),
                await Service.Query<string>(
                    """SELECT concat_ws(' ', recipient_id, date, slots) COLLATE "C" FROM availability WHERE available ORDER BY 1"""
                )
            );
        }
    }

    private static void Edit(List<Planned> events, Random random, int newNumber)
    {
        var at = random.Next(events.Count);
        var old = events[at] with { Sequence = events[at].Sequence + 1 };
        switch (random.Next(9))
        {
            case 0 or 1 when events.Count > 4:
                events.RemoveAt(at);
                break;
            case 2:
                events.Add(Planned.New(newNumber, random));
                break;
            case var kind:
                events[at] = kind switch
                {
                    3 => old with { Day = random.Next(40) },
                    4 => old with { Place = old.Place == "hall" ? "school" : "hall" },
                    5 => old with { IsCancelled = !old.IsCancelled },
                    6 => old with { Skipped = random.Next(3) },
                    7 => old with { Delayed = random.Next(3) },
                    _ => old with { Weeks = random.Next(1, 4), Slots = random.Next(1, 50) },
                };
                break;
        }
    }

    /// <param name="Skipped">The week that has an EXDATE.</param>
    /// <param name="Delayed">The week whose drive is a day later.</param>
    private sealed record Planned(
        int Number,
        string Place,
        int Day,
        int Weeks,
        int Slots,
        int Skipped = -1,
        int Delayed = -1
    )
    {
        public int Sequence { get; init; }

        public bool IsCancelled { get; init; }

        public static Planned New(int number, Random random) =>
            new(
                number,
                random.Next(2) == 0 ? "hall" : "school",
                random.Next(40),
                random.Next(1, 4),
                random.Next(1, 50)
            );

        public IEnumerable<string> Dates() =>
            from week in Enumerable.Range(0, IsCancelled ? 0 : Weeks)
            where week != Skipped
            select $"{Place} {Town.Date(Day + (7 * week) + (week == Delayed ? 1 : 0))}";

        public IEnumerable<string> Texts(bool hasSequence)
        {
            var shared =
                $"UID:{Number}|LOCATION:{Place}|X-SLOTS:{Slots}|DURATION:PT2H|"
                + (hasSequence ? $"SEQUENCE:{Sequence}|" : "")
                + (
                    !IsCancelled ? ""
                    : Number % 2 == 0 ? "STATUS:CANCELLED|"
                    : "SUMMARY:Canceled: Drive|"
                );
            yield return $"{shared}DTSTART:{Time(0)}|"
                + (Weeks > 1 ? $"RRULE:FREQ=WEEKLY;COUNT={Weeks}|" : "")
                + (Skipped >= 0 ? $"EXDATE:{Time(7 * Skipped)}" : "");
            if (Delayed >= 0 && Delayed < Weeks && Delayed != Skipped)
            {
                yield return $"{shared}RECURRENCE-ID:{Time(7 * Delayed)}|DTSTART:{Time((7 * Delayed) + 1)}";
            }
        }

        private string Time(int daysOn) =>
            TestService
                .Start.AddDays(Day + daysOn)
                .ToDateTime(new(9, 0))
                .AddMinutes(Number)
                .ToString("yyyyMMddTHHmmss", CultureInfo.InvariantCulture);
    }
}
