using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

/// <summary>Donor lists as blood banks keep them.</summary>
public class RegisterImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    [Theory]
    [InlineData("ABO,Rh", "AB,+", "AB+")]
    [InlineData("ABO,Rh", "O,-", "O-")]
    [InlineData("Blood Group,Rh Factor", "0,Negative", "O-")]
    [InlineData("ABO Group,Rh(D)", "A1,Rh+ve", "A+")]
    [InlineData("ABO,RhD", "B,N", "B-")]
    [InlineData("Blood Group,Rh", "A+,pos", "A+")]
    [InlineData("Blood Group,Rh", "A+,", "A+")]
    [InlineData("ABO,Rh", "-,-", "")]
    public async Task Two_columns_give_one_blood_group(string header, string cells, string group)
    {
        await Import("donors", $"id,lat,lon,{header}\na,18.5,73.8,{cells}").Ok();

        Assert.Equal(group, (await Api.Get("/donors/a").Ok()).Text("bloodType") ?? "");
    }

    [Theory]
    [InlineData("AB,", "with its Rh")]
    [InlineData("AB,weak", "not an Rh")]
    [InlineData("A+,neg", "contradicts")]
    [InlineData("A-,+", "contradicts")]
    public Task Half_a_blood_group_is_an_error(string cells, string cause) =>
        Import("donors", $"id,lat,lon,ABO,Rh\na,18.5,73.8,{cells}").Refused(HttpStatusCode.UnprocessableEntity, cause);

    [Fact]
    public async Task A_row_for_each_donation_gives_one_donor_with_the_latest_date()
    {
        var report = await Import(
                "donors",
                """
                id,lat,lon,Blood Group,age,Donation Date,optedIn
                a,18.5,73.8,O+,30,2024-01-10,no
                a,18.6,73.8,,32,2026-02-01,yes
                b,18.5,73.8,A+,40,2025-05-05,yes
                a,18.5,73.8,O+,31,2025-06-01,yes
                """
            )
            .Ok();

        var donor = await Api.Get("/donors/a").Ok();
        Assert.Equal((2, 0, 0), Counts(report));
        Assert.Equal(
            ("2026-02-01", 32, 18.6, "O+"),
            (donor.Text("lastDonatedOn"), donor.Number("age"), donor.Number("latitude"), donor.Text("bloodType"))
        );
        Assert.Equal(["a"], await OptedOut());
        Assert.Equal([2], RowsOf(report, "warnings", "different locations"));
    }

    [Fact]
    public async Task Donations_with_two_blood_groups_are_an_error_and_the_latest_date_still_holds()
    {
        var report = await Import(
                "donors",
                "id,lat,lon,bloodType,Last Donation On\na,18.5,73.8,O+,2025-01-01\na,18.5,73.8,A+,2026-02-01",
                "onError=skip"
            )
            .Ok();

        Assert.Equal([3], RowsOf(report, "errors", "duplicate"));
        Assert.Equal("2026-02-01", await DateOf("a", "last_donated_on"));
    }

    [Fact]
    public async Task A_donation_in_the_future_is_refused()
    {
        await Import("donors", "id,lat,lon\na,18.5,73.8\nb,18.5,73.8\nc,18.5,73.8").Ok();

        var report = await Import(
                "donors",
                "id,lastDonatedOn\na,2062-01-01\nb,2026-03-03\nc,2026-03-02",
                "onError=skip"
            )
            .Ok();

        Assert.Equal([2, 3], RowsOf(report, "errors", "in the future"));
        Assert.Equal(["c"], await Service.Query<string>("SELECT id FROM donors WHERE last_donated_on IS NOT NULL"));
    }

    [Theory]
    [InlineData("2027-03-01T15:00:00Z", "2027-03-02", "2027-03-01")]
    [InlineData("2027-03-02T09:30:00+09:00", "2027-03-02", "2027-03-01")]
    [InlineData("2027-03-01 23:00", "2027-03-01", "2027-03-01")]
    [InlineData("2027-03-01T00:00:00.000Z", "2027-03-01", "2027-03-01")]
    public async Task An_instant_falls_on_its_date_in_the_rows_region(string cell, string inTokyo, string inLima)
    {
        await Api.Put("/regions/tokyo", new { timeZone = "Asia/Tokyo" }).Ok();
        await Api.Put("/regions/lima", new { timeZone = "America/Lima" }).Ok();
        await Api.AddDonor("stored", region: "tokyo");
        await Api.AddRecipient("bank", region: "tokyo");

        await Import(
                "donors",
                $"id,lat,lon,region,deferredUntil\nstored,1,2,,{cell}\nt,1,2,tokyo,{cell}\nl,1,2,lima,{cell}"
            )
            .Ok();
        await Import("availability", $"recipientId,date,available\nbank,{cell},no").Ok();

        Assert.Equal([inTokyo, inTokyo, inLima], [await DateOf("stored"), await DateOf("t"), await DateOf("l")]);
        Assert.Equal([inTokyo], await Service.Query<string>("SELECT date::text FROM availability"));
    }

    [Theory]
    [InlineData("Name,Reg No,lat,lon\nAna,a,18.5,73.8", "'Name', 'Reg No'", "map=id:Reg No")]
    [InlineData("id,lat,Home Longitude\na,18.5,73.8", "'Home Longitude'", "map=longitude:Home Longitude")]
    [InlineData("id,Address\na,1 Main St", "'id', 'Address'", "does not geocode")]
    [InlineData("id,lat,lon,Address\na,,,1 Main St", "are missing", "does not geocode")]
    public Task A_missing_column_is_explained(string file, string headers, string advice) =>
        Import("donors", file).Refused(HttpStatusCode.UnprocessableEntity, headers, advice);
}
