namespace MatchingService.Api.Tests.Engine.Imports.Donors;

/// <summary>A list's "no" that gives no end. Today is 2 March 2026.</summary>
public class OpenDeferralTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string ForGood = "9999-12-31";

    [Theory]
    [InlineData("Eligible", "no", "Eligible", "yes", true)]
    [InlineData("Eligible,Last Donation", "no,2025-06-01", "Eligible", "yes", true)]
    [InlineData("Eligible,Next Eligible Date", "no,2024-04-01", "Eligible", "yes", true)]
    [InlineData("Deferred (Y/N),Last Donation", "x,2026-02-23", "Deferred", "no", true)]
    [InlineData("Eligible,Deferral Reason,Last Donation", "no,low Hb,2026-02-23", "Eligible", "yes", true)]
    [InlineData("Deferred Until,Deferral Reason", ",not permanent", "Eligible", "yes", true)]
    [InlineData("Status,Deferral Reason", "deferred,travel", "Status", "active", true)]
    [InlineData("Status", "suspended", "Eligible", "yes", true)]
    [InlineData("Eligible", "no", "Status", "active", false)]
    [InlineData("Eligible", "no", "Eligible,Deferred", "yes,yes", false)]
    [InlineData("Eligible", "no", "Eligible", "", false)]
    [InlineData("Eligible", "positive", "Eligible", "yes", false)]
    [InlineData("Eligible,Last Donation", "permanently deferred,2026-02-23", "Eligible", "yes", false)]
    [InlineData("Eligible,Deferral Reason", "no,Permanent (medical)", "Eligible", "yes", false)]
    [InlineData("Eligible,Remarks,Last Donation", "no,indefinite,2026-02-23", "Eligible", "yes", false)]
    public async Task A_later_yes_ends_it_unless_it_was_called_permanent(
        string header,
        string cells,
        string laterHeader,
        string laterCells,
        bool ends
    )
    {
        await Import("donors", $"id,lat,lon,{header}\na,18.5,73.8,{cells}").Ok();
        Assert.Equal(ForGood, await DeferredUntil("a"));
        Assert.Equal("deferred", (await Api.Get("/donors/a/candidates").Ok()).Text("reason"));

        await Import("donors", $"id,{laterHeader}\na,{laterCells}").Ok();

        Assert.Equal(ends, (await Api.Get("/donors/a/candidates").Ok())["nextDueOn"] is not null);
    }

    [Fact]
    public async Task One_that_the_rows_own_donation_explains_ends_with_the_interval()
    {
        await Api.Put(
                "/regions/rules",
                """{"timing": "flexible", "donationRules": [{"product": "whole", "sex": "female", "intervalDays": 112}]}"""
            )
            .Ok();

        await Import(
                "donors",
                """
                id,lat,lon,region,sex,Last Donation,Eligible
                he,1,2,rules,M,2025-12-01,no
                plain,1,2,default,M,2026-02-23,no
                she,1,2,rules,F,2025-12-01,no
                twice,1,2,rules,M,2025-06-01,no
                twice,1,2,rules,M,2026-02-23,no
                """
            )
            .Ok();

        Assert.Equal(
            [ForGood, null, null, null],
            (await Api.List("/donors")).Select(donor => donor.Text("deferredUntil"))
        );
        var twice = await Api.Get("/donors/twice/candidates").Ok();
        Assert.Equal(("donationInterval", "2026-04-20"), (twice.Text("reason"), twice.Text("nextDueOn")));
    }

    [Fact]
    public async Task A_yes_leaves_a_dated_deferral_and_what_a_PUT_decided()
    {
        await Import("donors", "id,lat,lon,deferredUntil\ndated,1,2,2027-01-01\nfirm,1,2,\nmoved,1,2,\nended,1,2,")
            .Ok();
        await Import("donors", "id,Eligible\ndated,no\nfirm,no\nmoved,no\nended,no").Ok();
        await Api.Put("/donors/firm", new { deferredUntil = ForGood }).Ok();
        await Api.Put("/donors/moved", new { latitude = 3 }).Ok();
        await Api.Put("/donors/ended", """{"deferredUntil": null}""").Ok();

        await Import("donors", "id,Eligible\ndated,yes\nfirm,yes\nmoved,yes").Ok();

        Assert.Equal(
            ["2027-01-01", null, ForGood, null],
            (await Api.List("/donors")).Select(donor => donor.Text("deferredUntil"))
        );
    }

    [Fact]
    public async Task It_holds_from_a_skipped_row_and_through_erasure()
    {
        await Import("donors", "id,lat,lon\na,1,2").Ok();
        await Import("donors", "id,age,Eligible\na,old,no", "onError=skip").Ok();
        await Api.Delete("/donors/a").Ok();
        await Api.AddDonor("a");
        Assert.Equal(ForGood, await DeferredUntil("a"));

        await Import("donors", "id,Eligible\na,yes").Ok();

        Assert.Null(await DeferredUntil("a"));
    }

    private async Task<string> DeferredUntil(string id) => (await Api.Get($"/donors/{id}").Ok()).Text("deferredUntil");
}
