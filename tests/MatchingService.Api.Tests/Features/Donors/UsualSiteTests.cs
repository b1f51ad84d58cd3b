using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Donors;

public class UsualSiteTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => sandbox.Api;

    [Fact]
    public async Task A_new_donor_without_coordinates_is_placed_at_their_home_site_which_must_exist()
    {
        await AddRegion("put");

        var placed = await Api.Put("/donors/placed", new { homeRecipientId = "put-far" }).Ok();
        var rehomed = await Api.Put("/donors/placed", new { homeRecipientId = "put-near" }).Ok();

        Assert.Equal((Town.LatitudeAt(8), "put", "put-far"), Facts(placed));
        Assert.Equal((Town.LatitudeAt(8), "put", "put-near"), Facts(rehomed));
        await Api.Put("/donors/x", new { homeRecipientId = "nope" }).Refused(HttpStatusCode.BadRequest, "no 'nope'");
        await Api.Put("/donors/d", new { homeRecipientId = "put-far" })
            .Refused(HttpStatusCode.BadRequest, "is in 'put'");
        await Api.Put("/donors/x", new { age = 30 }).Refused(HttpStatusCode.BadRequest, "latitude");
        await Api.Get("/donors/x").Refused(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_list_names_home_sites_by_id_or_name_and_still_loads_where_it_names_none()
    {
        await AddRegion("list");
        await Api.Put("/recipients/list-far", new { name = "Town Hall" }).Ok();
        await Api.Put("/recipients/list-near", new { name = "Clinic" }).Ok();
        await Api.Put(
                "/recipients/list-twin",
                new
                {
                    name = "Clinic",
                    region = "list",
                    latitude = 1,
                    longitude = 1,
                }
            )
            .Ok();

        var report = await Import(
                "?region=list",
                "id,lat,lon,Usual centre\nl1,,, town  HALL\nl2,18,73,list-near\nl3,18,73,Clinic\nl4,18,73,Gone\nl5,18,73,r\n"
            )
            .Ok();
        await Import("", "id,Home site\nl6,list-near\nl2,list-far\nl1,\n").Ok();

        Assert.Equal(
            [
                (Town.LatitudeAt(8), "list", "list-far"),
                (18, "list", "list-far"),
                (18, "list", null),
                (18, "list", null),
                (18, "list", null),
                (Town.LatitudeAt(1), "list", "list-near"),
            ],
            (await Api.Get("/donors?region=list").Ok()).Items().Select(Facts)
        );
        Assert.Equal(3, report.Items("warnings").Count(warning => warning.Text("column") == "Usual centre"));
        Assert.Contains("needs a latitude", (await Import("", "id,Home site\nl7,Gone\n")).Text);
    }

    [Fact]
    public async Task The_policy_follows_where_they_gave_most_even_after_retention_and_counts_a_date_once()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "30"));
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "usual" } }).Ok();
        await api.AddRecipient("near", km: 1);
        await api.AddRecipient("far", km: 8);
        await api.AddDonor("loyal");
        await api.AddDonor("new");
        Task Gave(string site, int day, string kind = "whole") =>
            service.Execute(
                $"""
                INSERT INTO donations (donor_id, date, notification_id, kind, recipient_id)
                VALUES ('loyal', '{Town.Date(day)}', '{Guid.Empty}', '{kind}', '{site}');
                SELECT refresh_donations(ARRAY['loyal'])
                """
            );

        await Gave("far", -900);
        await Gave("far", -800);
        await Gave("far", -700);
        await Gave("near", -200);
        await Gave("near", -200, "unstated");
        await service.RunRetention();
        await Gave("near", -100);

        Assert.Equal([3], await service.Query<int>("SELECT count(*)::int FROM donations"));
        Assert.Equal("far", (await api.Get("/donors/loyal").Ok()).Text("usualRecipientId"));
        Assert.Equal(["far", "near"], (await service.Play(0)).Notifications.Select(one => one.Text("recipientId")));
    }

    private static (double, string, string) Facts(JsonNode donor) =>
        (donor.Number("latitude"), donor.Text("region"), donor.Text("usualRecipientId"));

    private Task<Answer> Import(string query, string file) =>
        Api.Post($"/donors/import{query}", Encoding.UTF8.GetBytes(file));

    private async Task AddRegion(string region)
    {
        await Api.Put($"/regions/{region}", new { }).Ok();
        await Api.AddRecipient($"{region}-near", km: 1, region);
        await Api.AddRecipient($"{region}-far", km: 8, region);
    }
}
