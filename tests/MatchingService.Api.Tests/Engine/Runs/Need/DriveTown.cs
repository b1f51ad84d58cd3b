using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Runs.Need;

/// <summary>A region whose hospital is a drive. A bank lies beyond every donor's reach, so it only takes bookings.</summary>
internal sealed class DriveTown(HospitalTown town, int driveDay)
{
    /// <summary>Bookings by phone are by these donors, who are never due.</summary>
    private int callers;

    public HospitalTown Town => town;

    public static async Task<DriveTown> Open(
        SharedSandbox sandbox,
        int slots,
        int driveDay,
        int donors,
        object settings = null
    )
    {
        var town = await HospitalTown.Open(sandbox, new { k = 7, visitDays = 14 }, new { kind = "event" });
        await town.Api.Put($"/regions/{town.Region}", settings ?? new { }).Ok();
        await town.PutRecipient("bank", km: 100);
        var drive = new DriveTown(town, driveDay);
        await drive.SetSlots(slots);
        await NeedTown.Import(town.Api, donors, town.Region);
        var rows = Enumerable.Range(0, 100).Select(n => $"{town.Id($"caller{n}")},0.5,0.5\n");
        await town
            .Api.Post($"/donors/import?region={town.Region}", new StringContent("id,lat,lon\n" + string.Concat(rows)))
            .Ok();
        return drive;
    }

    public Task<JsonNode> SetSlots(int slots) =>
        town
            .Api.Put(
                $"/recipients/{town.Hospital}/availability",
                new[] { new { date = Testing.Town.Date(driveDay), slots } }
            )
            .Ok();

    /// <summary>Plays a day, and sends its notifications.</summary>
    public async Task<List<JsonNode>> Send(int day)
    {
        var sent = (await town.Play(day)).Notifications.ToList();
        if (sent.Count > 0)
        {
            await town
                .Api.Post("/notifications/ack", sent.Select(one => new { id = one.Text("id"), status = "sent" }))
                .Ok();
        }

        return sent;
    }

    public Task BookByPhone(int count, string site = "hospital", int? day = null, string status = "booked")
    {
        callers += count;
        return Book(Enumerable.Range(callers - count, count).Select(n => town.Id($"caller{n}")), site, day, status);
    }

    public async Task Book(
        IEnumerable<string> donorIds,
        string site = "hospital",
        int? day = null,
        string status = "booked"
    )
    {
        var rows = donorIds
            .Select(donorId => new
            {
                id = $"b-{donorId}",
                donorId,
                recipientId = town.Id(site),
                date = Testing.Town.Date(day ?? driveDay),
                status,
            })
            .ToList();
        if (rows.Count > 0)
        {
            await town.Api.Post("/bookings/import", rows).Ok();
        }
    }

    public Task<JsonNode> Report() =>
        town
            .Api.Get(
                $"/metrics/need?region={town.Region}&from={Testing.Town.Date(driveDay)}&to={Testing.Town.Date(driveDay)}"
            )
            .Ok();

    public async Task<JsonNode> Need() => Assert.Single((await Report()).Items());
}
