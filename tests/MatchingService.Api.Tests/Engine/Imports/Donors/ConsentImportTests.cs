using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

public class ConsentImportTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private const string Stored = "id,lat,lon\na,18.5,73.8\nb,18.5,73.8\n";

    [Theory]
    [InlineData("optedIn", "no", "yes")]
    [InlineData("Opt-In (Y/N)", "N", "Y")]
    [InlineData("Consent", "withdrawn", "given")]
    [InlineData("opted_out", "TRUE", "FALSE")]
    [InlineData("Do Not Contact", "x", "")]
    [InlineData("Unsubscribed At", "2026-01-05 10:00", "")]
    [InlineData("Status", "Opted out", "Active")]
    [InlineData("optedIn,DNC", "yes,1", "yes,0")]
    [InlineData("optedIn,Consent Date,Opt-out reason", "no,2025-01-01,moved", "yes,2025-01-01,")]
    public async Task An_opt_out_is_read_under_its_usual_names(string header, string saysOut, string saysIn)
    {
        await Import("donors", $"id,lat,lon,{header}\na,18.5,73.8,{saysOut}\nb,18.5,73.8,{saysIn}\n").Ok();

        Assert.Equal(["a"], await OptedOut());
    }

    [Fact]
    public async Task A_column_that_may_hold_opt_outs_must_be_explained()
    {
        const string File = "id,lat,lon,SMS opt-out\na,18.5,73.8,yes\nb,18.5,73.8,no\n";

        await Import("donors", File, "onError=skip")
            .Refused(HttpStatusCode.UnprocessableEntity, "map=optedOut:SMS opt-out");
        Assert.Equal(
            ["SMS opt-out"],
            (await Import("donors", File, "ignore=sms opt out").Ok())
                .Items("ignoredColumns")
                .Select(name => (string)name)
        );
        Assert.Empty(await OptedOut());
        await Import("donors", File, "map=optedOut:SMS opt-out").Ok();
        Assert.Equal(["a"], await OptedOut());
    }

    [Fact]
    public Task A_map_may_not_turn_the_sense_around() =>
        Import("donors", "id,lat,lon,Opt Out\na,18.5,73.8,yes\n", "map=optedIn:Opt Out")
            .Refused(HttpStatusCode.UnprocessableEntity, "opposite");

    [Fact]
    public async Task No_import_ends_an_opt_out_even_after_erasure()
    {
        await Import("donors", Stored).Ok();
        await Import("donors", "id,opted in\na,no\nb,no").Ok();
        await Api.Delete("/donors/b").Ok();

        var report = await Import("donors", "id,lat,lon,optedIn\na,18.6,73.8,yes\nb,18.6,73.8,yes").Ok();
        await Api.AddDonor("b");

        Assert.Equal(["a", "b"], await OptedOut());
        Assert.Equal([2], RowsOf(report, "warnings", "opted out and stays so"));
    }

    [Theory]
    [InlineData("a,91,73.8,Pune,no")]
    [InlineData("a,18.5,73.8,Pune, Maharashtra,no")]
    [InlineData("a,18.5,73.8,Pune,yes\na,18.5,73.8,Pune,no")]
    [InlineData("a,,,Pune,no\na,18.5,73.8,Pune,yes")]
    public async Task A_skipped_row_still_opts_its_donor_out(string rows)
    {
        await Import("donors", Stored).Ok();
        var file = $"id,lat,lon,city,optedIn\n{rows}\nb,18.5,73.8,Pune,yes";

        await Import("donors", file).Refused(HttpStatusCode.UnprocessableEntity, "not even the file's opt-outs (1)");
        await Import("donors", file, "onError=skip&dryRun=true").Ok();
        Assert.Empty(await OptedOut());

        var report = await Import("donors", file, "onError=skip").Ok();
        Assert.Equal(["a"], await OptedOut());
        Assert.Equal(1, report.Count("rejected"));
        Assert.Single(RowsOf(report, "warnings", "opt-out holds"));
    }

    [Fact]
    public async Task A_new_donor_is_opted_out_if_any_of_their_rows_says_so()
    {
        await Import("donors", "id,lat,lon,optedIn\na,18.5,73.8,yes\na,18.5,73.8,no", "onError=skip").Ok();

        Assert.Equal(["a"], await OptedOut());
    }

    [Fact]
    public async Task An_opt_out_that_cannot_be_read_is_called_out()
    {
        var report = await Import("donors", "id,lat,lon,optedIn\na,18.5,73.8,nope\n,18.5,73.8,no", "onError=skip").Ok();

        Assert.Equal((0, 0, 2), Counts(report));
        Assert.Equal([2, 3], RowsOf(report, "warnings", "opt-out"));
    }

    [Fact]
    public async Task An_empty_cell_is_not_taken_for_consent_where_the_column_never_says_no()
    {
        await Import("donors", "id,lat,lon,optedIn\na,18.5,73.8,yes\nb,18.5,73.8,")
            .Refused(HttpStatusCode.UnprocessableEntity, "Row 3", "may mean no");

        var report = await Import("donors", "id,lat,lon,optedIn\na,18.5,73.8,yes\nb,18.5,73.8,\nc,18.5,73.8,no").Ok();
        Assert.Equal([3], RowsOf(report, "warnings", "until a list says yes"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("N/A")]
    public async Task A_new_donor_whose_consent_is_blank_waits_for_a_yes(string blank)
    {
        async Task<IEnumerable<string>> Notifiable() =>
            (await Api.List("/donors")).Where(donor => (bool)donor["optedIn"]).Select(donor => donor.Text("id"));
        await Import("donors", "id,lat,lon\nstored,1,2").Ok();
        string[] blanks = ["stored", "listed", "put", "stops", "waits"];

        await Import(
                "donors",
                "id,lat,lon,DNC,Consent\nyes,1,2,0,yes\nno,1,2,0,no"
                    + string.Concat(blanks.Select(id => $"\n{id},1,2,0,{blank}"))
            )
            .Ok();
        Assert.Equal(["stored", "yes"], await Notifiable());
        Assert.Equal("optedOut", (await Api.Get("/donors/waits/candidates").Ok()).Text("reason"));

        await Api.Put("/donors/listed", new { city = "Pune" }).Ok();
        await Api.Put("/donors/put", new { optedIn = true }).Ok();
        await Api.Post("/donors/stops/opt-out").Ok();
        await Import("donors", "id,Consent\nlisted,yes\nstops,yes\nno,yes").Ok();
        await Import("donors", "id,DNC\nwaits,0").Ok();
        Assert.Equal(["listed", "put", "stored", "yes"], await Notifiable());
    }

    [Fact]
    public async Task An_id_that_lost_its_zeros_does_not_escape_its_opt_out()
    {
        await Import("donors", "id,lat,lon,optedIn\n007,18.5,73.8,no\n008,18.5,73.8,yes").Ok();

        var report = await Import(
                "donors",
                "id,lat,lon\n7,18.5,73.8\n8,18.5,73.8\n1.23457E+11,18.5,73.8",
                "onError=skip"
            )
            .Ok();

        Assert.Equal([2], RowsOf(report, "errors", "leading zeros"));
        Assert.Equal([3], RowsOf(report, "warnings", "leading zeros"));
        Assert.Equal([4], RowsOf(report, "errors", "rounded"));
    }
}
