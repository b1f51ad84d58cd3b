using System.Net;

namespace MatchingService.Api.Tests.Engine.Imports.Donors;

public class LookAlikeTests(ImportTest.OneService shared) : ImportTest(shared)
{
    public static TheoryData<string, string> Respellings =>
        new()
        {
            { "12345", "12345.0" },
            { "12345", "12,345" },
            { "12345", "012345" },
            { "12345", "12.345,00" },
            { "12345", "12\u00A0345" },
            { "12345", "'12345" },
            { "12345", "१२३४५" },
            { "0012345", "12345" },
            { "12345.0", "012345" },
            { "1234567", "12,34,567" },
            { "ab-12", "AB-12" },
            { "AB-12", "Ab\u201312" },
            { "Ab-12", "ab-12" },
            { "+4477", "4477" },
            { "447700900", "+44 (77) 00-900" },
            { "José", "Jose\u0301" },
            { "ДОНОР-1", "донор-1" },
            { "straße", "STRASSE" },
            { "ab12", "ＡＢ１２" },
            { "0a1b-2c", "{0A1B-2C}" },
            { "1234567890123456789", "1234567890123450000" },
        };

    [Theory]
    [MemberData(nameof(Respellings))]
    public async Task A_respelt_id_of_a_donor_who_opted_out_is_an_error_that_names_both(string stored, string respelt)
    {
        await Import("donors", $"id,lat,lon,optedIn\n\"{stored}\",18.5,73.8,no").Ok();

        await Import("donors", List(respelt)).Refused(HttpStatusCode.UnprocessableEntity, stored, respelt, "ids=exact");
    }

    [Theory]
    [InlineData("1-23", "12-3")]
    [InlineData("12.5", "125")]
    [InlineData("120", "12.0")]
    [InlineData("d-01", "d-1")]
    [InlineData("-12", "12")]
    [InlineData("1234567890123456789", "1234567890123456788")]
    public async Task Ids_that_no_program_turns_into_each_other_are_different_donors(string stored, string other)
    {
        await Import("donors", $"id,lat,lon,optedIn\n{stored},18.5,73.8,no").Ok();

        var report = await Import("donors", List(other)).Ok();

        Assert.Equal((1, 0), (report.Count("created"), report.Count("warningCount")));
    }

    [Theory]
    [InlineData("pausedUntil", "2026-03-02", true)]
    [InlineData("deferredUntil", "9999-12-31", true)]
    [InlineData("deferredUntil", "2026-03-01", false)]
    [InlineData("optedIn", "yes", false)]
    public async Task A_look_alike_is_an_error_while_a_bar_runs_and_otherwise_a_warning(
        string header,
        string cell,
        bool isError
    )
    {
        await Import("donors", $"id,lat,lon,{header}\nab-12,18.5,73.8,{cell}").Ok();

        var report = await Import("donors", List("AB-12"), "onError=skip").Ok();

        Assert.Equal([2], RowsOf(report, isError ? "errors" : "warnings", "'ab-12'"));
        Assert.Equal(isError ? ["ab-12"] : ["AB-12", "ab-12"], await DonorIds());
    }

    [Fact]
    public async Task Exact_ids_are_different_donors()
    {
        await Import("donors", "id,lat,lon,optedIn\nab,18.5,73.8,no\ncd,18.5,73.8,yes").Ok();

        var report = await Import("donors", "id,lat,lon,optedIn\nAB,18.5,73.8,yes\nCD,18.5,73.8,no", "ids=exact").Ok();

        Assert.Equal((2, 0), (report.Count("created"), report.Count("warningCount")));
        Assert.Equal(["CD", "ab"], await OptedOut());
        await Import("donors", List("x"), "ids=loose").Refused(HttpStatusCode.BadRequest, "exact");
    }

    [Theory]
    [InlineData("12345", "12345.0", false)]
    [InlineData("aB-12", "Ab-12", false)]
    [InlineData("007", "7", true)]
    [InlineData("+4477", "4477.0", true)]
    [InlineData("ab-12", "AB-12", true)]
    [InlineData("José", "Jose\u0301", true)]
    public async Task An_erased_donor_does_not_come_back_under_a_look_alike(
        string erased,
        string respelt,
        bool byFirstRelease
    )
    {
        await Import("donors", $"id,lat,lon,optedIn\n{erased},18.5,73.8,no").Ok();
        await Api.Delete($"/donors/{Uri.EscapeDataString(erased)}").Ok();
        await Service.Execute($"UPDATE erased_donors SET key_hash = NULL WHERE {byFirstRelease}");

        await Import("donors", List(respelt)).Refused(HttpStatusCode.UnprocessableEntity, respelt, "erased");
        await Api.AddDonor(Uri.EscapeDataString(erased));

        Assert.Equal([erased], await OptedOut());
    }

    [Fact]
    public async Task A_barring_row_bars_the_one_donor_that_it_fits_and_changes_nothing_else()
    {
        await Import("donors", List("ab-12", "007")).Ok();
        const string File =
            "id,lat,lon,optedOut,deferredUntil\nAB-12,28.6,77.2,no,\nAB-12,28.6,77.2,yes,\n7,28.6,77.2,,2027-01-01";

        await Import("donors", File, "dryRun=true").Ok();
        Assert.Empty(await OptedOut());
        var report = await Import("donors", File).Ok();
        var again = await Import("donors", File).Ok();

        Assert.Equal([(0, 3, 0), (0, 3, 0)], new[] { report, again }.Select(Counts));
        Assert.Equal([2, 3, 4], RowsOf(report, "warnings", "its bar goes to that donor"));
        Assert.Equal(["007", "ab-12"], await DonorIds());
        Assert.Equal(["ab-12"], await OptedOut());
        Assert.Equal("2027-01-01", await DateOf("007"));
        Assert.Equal(18.5, (await Api.Get("/donors/ab-12").Ok()).Number("latitude"));
    }

    [Fact]
    public async Task A_barring_row_that_fits_two_donors_is_an_error()
    {
        await Import("donors", List("ab", "Ab"), "ids=exact").Ok();

        await Import("donors", "id,optedIn\nAB,no").Refused(HttpStatusCode.UnprocessableEntity, "'Ab' or 'ab'");
    }

    [Fact]
    public async Task Look_alikes_within_a_file_are_found()
    {
        await Import("donors", List("stored")).Ok();
        string[] rows = ["7,yes", "007,no", "ab,yes", "AB,yes", "STORED,yes", "stored,no"];

        var report = await Import(
                "donors",
                "lat,lon,id,optedIn" + string.Concat(rows.Select(row => $"\n18.5,73.8,{row}")),
                "onError=skip"
            )
            .Ok();

        Assert.Equal([2, 6], RowsOf(report, "errors", "whom this file bars"));
        Assert.Equal([5], RowsOf(report, "warnings", "'ab' in this file"));
        Assert.Equal(["007", "AB", "ab", "stored"], await DonorIds());
    }

    [Fact]
    public async Task The_quick_key_equals_the_whole_rule()
    {
        var random = new Random(12);
        var ids = Enumerable
            .Range(0, 3000)
            .Select(_ => new string(random.GetItems<char>("0001239+-.,' aZ_(é{", random.Next(1, 9))));

        var differing = await Service.Query<string>(
            $"SELECT id FROM unnest(string_to_array($${string.Join('|', ids)}$$, '|')) id "
                + "WHERE donor_id_key(id) <> fold_donor_id(id)"
        );

        Assert.Empty(differing);
    }

    private static string List(params string[] ids) =>
        "id,lat,lon" + string.Concat(ids.Select(id => $"\n\"{id}\",18.5,73.8"));
}
