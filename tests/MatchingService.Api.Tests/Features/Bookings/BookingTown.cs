using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Bookings;

/// <summary>
/// A region of its own in a shared sandbox, on day 0. It has the site "near", "far" just behind it, and donors who are
/// due every day. Each id is the region's name, a hyphen and the name that a test gives.
/// </summary>
internal sealed class BookingTown(TestService service)
{
    public string Region { get; } = $"t{Guid.NewGuid():N}"[..9];

    public ApiClient Api => service.Api;

    public string this[string name] => $"{Region}-{name}";

    public static Task<BookingTown> With(SharedSandbox sandbox, params string[] donors) =>
        With(sandbox.Service, donors);

    public static async Task<BookingTown> With(TestService service, params string[] donors)
    {
        var town = new BookingTown(service);
        await town.Api.SetDay(TestService.Start);
        await town.Api.Put($"/regions/{town.Region}", new { k = 1, policy = new { name = "max" } }).Ok();
        await town.Api.AddRecipient(town["near"], region: town.Region);
        await town.Api.AddRecipient(town["far"], km: 500, region: town.Region);
        foreach (var donor in donors)
        {
            await town.Api.AddDonor(town[donor], region: town.Region);
        }

        return town;
    }

    public Task<Answer> Book(string id, string donor, int day, string status = "booked", string site = "near") =>
        Api.Put(
            $"/bookings/{this[id]}",
            new
            {
                donorId = this[donor],
                recipientId = this[site],
                date = Town.Date(day),
                status,
            }
        );

    public Task<JsonNode> Change(string id, object fields) => Api.Put($"/bookings/{this[id]}", fields).Ok();

    public Task<JsonNode> Report(string donor, string action, int? day = null, string? site = null) =>
        Api.Post(
                "/feedback",
                new
                {
                    donorId = this[donor],
                    action,
                    occurredAt = day is null ? null : Town.Date(day.Value),
                    recipientId = site is null ? null : this[site],
                }
            )
            .Ok();

    /// <summary>Sends a file in which <c>@</c> starts one of the town's ids, and <c>#3</c> is day 3.</summary>
    public Task<Answer> Import(string path, string file) =>
        Api.Post(
            path,
            System.Text.Encoding.UTF8.GetBytes(
                System.Text.RegularExpressions.Regex.Replace(file.Replace("@", this[""]), @"#(-?\d+)", day =>
                    Town.Date(int.Parse(day.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture))
                )
            )
        );

    public Task GoTo(int day) => Api.SetDay(TestService.Start.AddDays(day));

    public Task<Day> Play(int day) => service.Play(day, $"region={Region}");

    /// <summary>Runs a day, and sends all of its invitations.</summary>
    public async Task<Day> Invite(int day)
    {
        var played = await Play(day);
        if (played.Notifications.Count > 0)
        {
            await Api.Post(
                    "/notifications/ack",
                    played.Notifications.Select(one => new { id = one.Text("id"), status = "sent" })
                )
                .Ok();
        }

        return played;
    }

    /// <summary>Each credited invitation, as its donor and its day. The ledger must count as many.</summary>
    public async Task<string[]> Credited()
    {
        var credited = await service.Query<string>(
            $"""
            SELECT substr(donor_id, 11) || ' ' || (date - date '{Town.Date(0)}') FROM notifications
            WHERE region_id = '{Region}' AND meaningful_action ORDER BY 1
            """
        );
        var counted = await service.Query<long>(
            $"SELECT coalesce(sum(meaningful_actions), 0) FROM ledger WHERE recipient_id LIKE '{this["%"]}'"
        );
        Assert.Equal(credited.Count, counted[0]);
        return [.. credited];
    }

    /// <summary>A date's booked, kept and missed visits, and its donations.</summary>
    public async Task<string> Tally(int day, string site = "near") =>
        (
            await service.Query<string>(
                $"""
                SELECT concat_ws(' ', booked, kept, no_shows, donations) FROM visit_tallies
                WHERE recipient_id = '{this[site]}' AND date = '{Town.Date(day)}'
                """
            )
        ).SingleOrDefault("0 0 0 0");

    public Task<JsonNode> Donor(string name) => Api.Get($"/donors/{this[name]}").Ok();

    /// <summary>Why the donor cannot be invited today.</summary>
    public async Task<string> Bar(string donor) =>
        (await Api.Get($"/donors/{this[donor]}/candidates").Ok()).Text("reason");
}
