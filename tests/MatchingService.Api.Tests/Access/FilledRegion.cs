using System.Buffers.Text;
using System.Text.Json;

namespace MatchingService.Api.Tests.Access;

/// <summary>A region with one of everything, whose ids all start with its name. It has run today.</summary>
internal sealed record FilledRegion(string Name, string RunId, string NotificationId, string ErasedNotificationId)
{
    public string FollowUpId { get; init; } = "5f0c1d52-7b1e-8c3a-9d44-0a6b2c1e7f90";

    /// <summary>A region that does not exist, with ids that were never given out.</summary>
    public static FilledRegion Missing { get; } =
        new("missing", "000b4a17-a94e-8ce8-9730-e0d700000000", "000b4a17-a94e-8ce8-9730-e0d700000001", "");

    /// <param name="id">The region's id, where that is not its name.</param>
    public static async Task<FilledRegion> Add(TestService service, string name, string? id = null)
    {
        var (api, region) = (service.Api, id ?? name);
        await api.Put($"/regions/{region}", new { policy = new { name = "rand" }, periodDays = 2 }).Ok();
        await api.Put($"/regions/{region}/stock", """[{"bloodType": "O-", "days": 2}]""").Ok();
        await api.Put($"/regions/{region}/holidays", """[{"date": "2026-01-01"}]""").Ok();
        await api.Post($"/flows/import?region={region}", "date,bloodType,issued\n2026-02-01,O-,1"u8.ToArray()).Ok();
        await api.Call(
                $"POST /recipients/import?region={region}",
                $"id,name,latitude,longitude,slots\n{name}-bank,{name} bank,18.5,73.85,50\n{name}-closing,,10,70,"
            )
            .Ok();
        await api.Put($"/recipients/{name}-bank/availability", """[{"date": "2026-03-05", "slots": 5}]""").Ok();
        foreach (var donor in new[] { "donor", "erased", "gone", "barred", "spare" })
        {
            await api.AddDonor($"{name}-{donor}", firstDay: 0, region: region);
        }

        await api.Post($"/donors/{name}-barred/opt-out").Ok();
        await api.Put($"/experiments/{name}-trial", Trial(region, Town.Date(0))).Ok();
        await api.Put($"/experiments/{name}-later", Trial(region, "2027-01-01")).Ok();
        var day = await api.MatchToday($"region={region}");
        string NotificationOf(string donor) =>
            day.Notifications.Single(one => one.Text("donorId") == $"{name}-{donor}").Text("id");

        await api.Post("/feedback", new { notificationId = NotificationOf("donor"), action = "call" }).Ok();
        await api.Post("/feedback", new { donorId = $"{name}-donor", action = "donation" }).Ok();
        await api.Call(
                "POST /bookings/import",
                $"id,donor,site,date\n{name}-booking,{name}-barred,{name}-bank,2026-03-05"
            )
            .Ok();
        await api.Delete($"/donors/{name}-erased").Ok();
        await api.Delete($"/donors/{name}-gone").Ok();
        await api.AddDonor($"{name}-asked", region: region);
        await api.Put($"/appeals/{name}-appeal", new { recipientId = $"{name}-bank", actions = 1 }).Ok();
        await service.Execute(
            "INSERT INTO frontiers (id, region_id, status, progress, started_at) "
                + $"VALUES (gen_random_uuid(), '{region}', 'failed', 0, now())"
        );
        await api.AddDonor($"{name}-reminded", region: region);
        await api.Put(
                $"/bookings/{name}-near",
                new
                {
                    donorId = $"{name}-reminded",
                    recipientId = $"{name}-bank",
                    date = Town.Date(1),
                    status = "booked",
                }
            )
            .Ok();
        return new(name, day.Run.Text("id"), NotificationOf("donor"), NotificationOf("erased"))
        {
            FollowUpId = (await api.List($"/follow-ups?donorId={name}-reminded"))[0].Text("id"),
        };
    }

    /// <summary>Aims a probe's text at this region.</summary>
    public string? Fill(string? text, FilledRegion own) =>
        text
            ?.Replace("#run", RunId)
            .Replace("#note", NotificationId)
            .Replace("#followUp", FollowUpId)
            .Replace("#ownErasedNote", own.ErasedNotificationId)
            .Replace("#cursor", Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(new { region = Name })))
            .Replace("@", Name);

    /// <summary>An answer without the names that its request gave.</summary>
    public string Blank(string answer) =>
        answer
            .Replace(RunId, "#run")
            .Replace(NotificationId, "#note")
            .Replace(FollowUpId, "#followUp")
            .Replace(Name, "@");

    private static object Trial(string region, string date) =>
        new
        {
            region,
            from = date,
            to = date,
            arms = new[] { "a", "b" }.Select(name => new
            {
                name,
                share = 0.5,
                policy = new { name = "rand" },
            }),
        };
}
