using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

/// <summary>Calendars for the drives "hall" and "school", and the permanent "bank". A bar stands for a line end.</summary>
public abstract class CalendarTest(ImportTest.OneService shared) : OpeningImportTest(shared)
{
    internal const string Named = "X-WR-CALNAME:Drives|";

    /// <summary>An event from 09:00 to 17:00 on a day of 2026, such as "0307".</summary>
    internal static string Drive(string uid, string day, string more = "", string place = "hall") =>
        $"UID:{uid}|LOCATION:{place}|DTSTART:2026{day}T090000|DURATION:PT8H|{more}";

    internal static string Calendar(IEnumerable<string> events, string head = "") =>
        $"BEGIN:VCALENDAR|{head}|{string.Concat(events.Select(one => $"BEGIN:VEVENT|{one}|END:VEVENT|"))}END:VCALENDAR".Replace(
            "|",
            "\r\n"
        );

    internal Task<JsonNode> Load(params string[] events) => Import("availability", Calendar(events)).Ok();

    internal Task Put(string id, object entry) => Api.Put($"/recipients/{id}/availability", new[] { entry }).Ok();

    internal Task AddPlaces() =>
        Import(
                "recipients",
                "id,lat,lon,kind,days\nhall,18.5,73.8,event,\nschool,18.6,73.8,event,\nbank,18.7,73.8,static,Mon-Fri"
            )
            .Ok();
}
