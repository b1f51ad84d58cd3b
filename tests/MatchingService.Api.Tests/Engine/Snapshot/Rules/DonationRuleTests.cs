using System.Net;
using System.Text;

namespace MatchingService.Api.Tests.Engine.Snapshot.Rules;

[Collection<HospitalTowns>]
public class DonationRuleTests(SharedSandbox sandbox)
{
    private static readonly object England = new
    {
        timing = "flexible",
        k = 1,
        donationRules = new object[]
        {
            new
            {
                product = "whole",
                sex = "male",
                intervalDays = 84,
                maxPerYear = 4,
            },
            new
            {
                product = "whole",
                sex = "female",
                intervalDays = 112,
                maxPerYear = 3,
            },
            new { product = "plasma", intervalDays = 14 },
        },
    };

    [Fact]
    public async Task After_100_days_a_man_is_notified_and_neither_a_woman_nor_a_donor_of_unknown_sex()
    {
        var town = await HospitalTown.Open(sandbox, England);
        foreach (var sex in new[] { "female", "male", null })
        {
            await town.PutDonor(sex ?? "unknown", fields: new { sex, lastDonatedOn = Town.Date(-100) });
        }

        Assert.Equal(("donationInterval", 12), await town.WhyNot("female"));
        Assert.Equal(("donationInterval", 12), await town.WhyNot("unknown"));
        Assert.Equal(("due", 0), await town.WhyNot("male"));
        var day = await town.Play(0);
        Assert.Equal(["male"], town.Names(day.Notifications));
        Assert.Equal(2, day.Run["skipped"].Count("donationInterval"));
        Assert.Equal(["male"], await town.Notified(11));
        Assert.Equal(["female", "male", "unknown"], await town.Notified(12));
    }

    [Theory]
    [InlineData("feedback")]
    [InlineData("a donation log")]
    [InlineData("a row for each donation")]
    [InlineData("nightly lists")]
    public async Task Her_third_donation_bars_her_until_the_first_is_a_year_old(string source)
    {
        var town = await HospitalTown.Open(sandbox, England);
        await town.PutDonor("she", fields: new { sex = "female" });
        int[] days = [-345, -230, -115];
        var rows = days.Select(day => $"{town.Id("she")},{Town.Date(day)}\n").ToList();
        Task Import(string path, string file) => town.Api.Post(path, Encoding.UTF8.GetBytes(file)).Ok();

        for (var index = 0; index < days.Length; index++)
        {
            await (
                source switch
                {
                    "feedback" => town.Gave("she", days[index]),
                    "a donation log" => Import(
                        "/feedback/import?action=donation",
                        $"Donor No,Donation Date\n{string.Concat(rows)}"
                    ),
                    "a row for each donation" => Import("/donors/import", $"id,Donation Date\n{string.Concat(rows)}"),
                    _ => Import("/donors/import", $"id,lastDonatedOn\n{rows[index]}"),
                }
            );
        }

        Assert.Equal(("yearlyCap", 20), await town.WhyNot("she"));
        Assert.Equal(1, (await town.Play(19)).Run["skipped"].Count("yearlyCap"));
        Assert.Equal(["she"], await town.Notified(20));
    }

    [Fact]
    public async Task An_interval_is_that_of_the_product_given_and_a_cap_bars_only_its_own_product()
    {
        var town = await HospitalTown.Open(sandbox, England);
        await town.PutRecipient("plasma", 10, new { product = "plasma" });
        await town.PutDonor("capped", fields: new { sex = "female" });
        await town.PutDonor("gave-plasma");
        await town.PutDonor("gave-whole");
        foreach (var day in new[] { -345, -230, -115 })
        {
            await town.Gave("capped", day, "whole");
        }

        await town.Gave("gave-plasma", -13, "plasma");
        await town.Gave("gave-whole", -13);

        Assert.Equal(("donationInterval", 1), await town.WhyNot("gave-plasma"));
        Assert.Equal(("donationInterval", 99), await town.WhyNot("gave-whole"));
        Assert.Equal(
            [(town.Id("capped"), town.Id("plasma")), (town.Id("gave-plasma"), town.Hospital)],
            (await town.Play(1)).Notifications.Select(one => (one.Text("donorId"), one.Text("recipientId"))).Order()
        );
    }

    [Theory]
    [InlineData("whole", "A-", "O-")]
    [InlineData("plasma", "A+", "A-", "AB+")]
    [InlineData("platelets", "A+", "A-")]
    public async Task Each_product_has_its_own_compatibility(string product, params string[] suited)
    {
        var town = await HospitalTown.Open(sandbox, hospital: new { product, bloodTypes = new[] { "A-" } });
        string[] groups = ["O-", "A-", "A+", "B-", "AB+"];
        foreach (var (index, bloodType) in groups.Index())
        {
            await town.PutDonor($"{index}", fields: new { bloodType });
        }

        Assert.Equal(
            suited.Order(StringComparer.Ordinal),
            (await town.Notified(0)).Select(name => groups[int.Parse(name)]).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task With_only_a_year_of_birth_a_donor_must_pass_whatever_their_birthday_and_an_unknown_age_passes()
    {
        var town = await HospitalTown.Open(
            sandbox,
            new
            {
                timing = "flexible",
                k = 1,
                minAge = 18,
                maxAge = 65,
                noticeDays = 2,
            }
        );
        await town.PutDonor("young", fields: new { birthYear = 2008, age = 30 });
        await town.PutDonor("old", fields: new { birthYear = 1961 });
        await town.PutDonor("too-old", fields: new { age = 66 });
        await town.PutDonor("unknown");

        // 1 January 2027 is day 305.
        Assert.Equal(("age", 302), await town.WhyNot("young"));
        Assert.Equal(("age", null), await town.WhyNot("too-old"));
        Assert.Equal(["old", "unknown"], await town.Notified(301));
        Assert.Equal(["old", "unknown", "young"], await town.Notified(302));
        Assert.Equal(["unknown", "young"], await town.Notified(303));
    }

    [Fact]
    public async Task New_rules_hold_for_past_donations_cancel_what_they_bar_and_survive_a_PUT_that_leaves_them_out()
    {
        var town = await HospitalTown.Open(sandbox, new { timing = "flexible", k = 1 });
        await town.PutDonor("she", fields: new { sex = "female" });
        await town.Gave("she", -100);
        Assert.Equal(["she"], await town.Notified(0));

        await town.PutRegion(England).Ok();
        await town.PutRegion(new { timing = "flexible", k = 1 }).Ok();

        Assert.Equal(
            "donor",
            Assert
                .Single(await town.Api.List($"/notifications?region={town.Region}&status=cancelled"))
                .Text("cancelReason")
        );
        Assert.Empty(await town.Notified(1));
        await town.PutRegion(
                new
                {
                    timing = "flexible",
                    k = 1,
                    donationRules = (object)null,
                }
            )
            .Ok();
        Assert.Equal(["she"], await town.Notified(2));
    }

    [Fact]
    public async Task Erasure_removes_the_new_fields_and_keeps_the_donations_and_the_gap_that_protect_the_donor()
    {
        var town = await HospitalTown.Open(sandbox, England);
        var wishes = new
        {
            sex = "male",
            birthYear = 1987,
            k = 30,
            radiusKm = 7.25,
            otherPlaces = new[] { new { latitude = 18.654321, longitude = 73.85 } },
            visitWeekdays = new[] { "mon" },
            urgentAppeals = true,
        };
        await town.PutDonor("gap", fields: wishes);
        await town.PutDonor("cap", fields: new { sex = "female" });
        await town.PutDonor("plasma");
        await town.Gave("plasma", -1, "plasma");
        foreach (var day in new[] { -345, -230, -115 })
        {
            await town.Gave("cap", day);
        }

        Assert.Equal(["gap"], await town.Notified(0));

        foreach (var name in new[] { "gap", "cap", "plasma" })
        {
            await town.Api.Delete($"/donors/{town.Id(name)}").Ok();
            Assert.Empty(
                await sandbox.Service.Query<int>($"SELECT 1 FROM donations WHERE donor_id = '{town.Id(name)}'")
            );
            await town.PutDonor(name);
        }

        var back = await town.Api.Get($"/donors/{town.Id("gap")}").Ok();
        Assert.All(["sex", "birthYear", "radiusKm", "visitWeekdays"], field => Assert.Null(back[field]));
        Assert.Empty(back.Items("otherPlaces"));
        Assert.False((bool)back["urgentAppeals"]);
        Assert.Equal(("notifiedRecently", 30), await town.WhyNot("gap"));
        Assert.Equal(("yearlyCap", 20), await town.WhyNot("cap"));
        Assert.Equal(("donationInterval", 13), await town.WhyNot("plasma"));
    }

    [Theory]
    [InlineData("""{"donationRules": [{"product": "marrow", "intervalDays": 1}]}""", "product")]
    [InlineData("""{"donationRules": [{"product": "whole"}]}""", "intervalDays")]
    [InlineData("""{"donationRules": [{"product": "whole", "intervalDays": -1}]}""", "donationRules[0].intervalDays")]
    [InlineData(
        """{"donationRules": [{"product": "whole", "intervalDays": 1}, {"product": "whole", "intervalDays": 2}]}""",
        "repeat"
    )]
    [InlineData("""{"minAge": 66, "maxAge": 65}""", "minAge")]
    public Task A_rule_that_cannot_hold_is_refused(string body, string cause) =>
        sandbox.Api.Put("/regions/refused", body).Refused(HttpStatusCode.BadRequest, cause);
}
