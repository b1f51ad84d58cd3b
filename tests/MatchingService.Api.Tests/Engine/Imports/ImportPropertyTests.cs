using System.Net;
using System.Text.Json;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Imports;

public class ImportPropertyTests(ImportTest.OneService shared) : ImportTest(shared)
{
    private static readonly string[] Odd =
    [
        "",
        " ",
        "#N/A",
        "#REF!",
        "\0",
        "a\0b",
        "'; DROP TABLE donors; --",
        "%s %L {0}",
        "\"",
        "a,b",
        "\n",
        "😀",
        "\uFFFF",
        "..",
        "-0",
        "1e308",
        "1e-320",
        "NaN",
        "-90",
        "180",
        "1,234",
        "007",
        "7",
        "no",
        "yes",
        "opted out",
        "0001-01-01",
        "9999-12-31",
        "31 Dec 2199",
        "2199-12-31T23:59:59-14:00",
        "1900-01-01 00:00+14",
        "03/04/2026",
        "46000.5",
        "O+",
        "Bombay;AB-",
        "event",
        "attributes.",
        "attributes.x",
        "id",
        "region",
        "optedOut",
        new('x', 201),
        new('é', 3000),
        "ffffffff-ffff-ffff-ffff-ffffffffffff",
    ];

    private static readonly string[] Queries =
    [
        "",
        "onError=skip",
        "onError=skip",
        "onError=skip&dateOrder=mdy&decimalMark=comma",
        "onError=skip&dryRun=true",
        "map=id:region",
    ];

    [Theory]
    [InlineData(
        "donors",
        "id,lat,lon,optedIn,bloodType,firstDay,age,city,region,attributes.a,notes",
        "d,18.5,73.8,yes,O+,2026-03-02,30,Pune,default,1,none"
    )]
    [InlineData(
        "donors",
        "id,lat,lon,abo,rh,Deferred Till,Next Eligible,Eligible,pausedUntil,Donation Date",
        "d,18.5,73.8,O,+,2026-03-02,2026-03-02,yes,2026-03-02,2026-03-01"
    )]
    [InlineData(
        "recipients",
        "id,lat,lon,name,kind,bloodTypes,priority,attributes.a",
        "r,18.5,73.8,Bank,static,O+,1,1"
    )]
    [InlineData("availability", "recipientId,date,probability,available", "r,2026-03-02,0.5,yes")]
    [InlineData("feedback", "notificationId,action,occurredAt", "NOTIFICATION,donation,2026-03-02 10:00")]
    public async Task No_file_gets_a_server_error_and_a_refused_one_changes_nothing(
        string what,
        string header,
        string row
    )
    {
        await Api.AddRecipient("r");
        await Api.AddDonor("d");
        row =
            what == "feedback"
                ? row.Replace("NOTIFICATION", (await Service.Play(0)).Notifications.Single().Text("id"))
                : row;
        var random = new Random(what.Length);
        var statuses = new HashSet<HttpStatusCode>();
        for (var trial = 0; trial < 80; trial++)
        {
            var file = RandomFile(random, header.Split(','), row.Split(','));
            var before = await Fingerprint();

            var answer = await Import(what, file, Queries[random.Next(Queries.Length)]);

            Assert.True(
                answer.Status is HttpStatusCode.OK or HttpStatusCode.UnprocessableEntity,
                $"{answer.Text} for {file}"
            );
            Assert.True(
                (answer.Status == HttpStatusCode.OK && !(bool)answer.Json["dryRun"]) || before == await Fingerprint(),
                file
            );
            statuses.Add(answer.Status);
        }

        Assert.Equal(2, statuses.Count);
        await Api.List(what == "availability" ? "/recipients/r/availability" : $"/{what}");
    }

    private static string RandomFile(Random random, string[] header, string[] row)
    {
        string[] Changed(string[] cells, double chance) =>
            [.. cells.Select(cell => random.NextDouble() < chance ? Odd[random.Next(Odd.Length)] : cell)];
        var names = Changed(header, 0.04);
        var rows = Enumerable.Range(0, random.Next(20)).Select(_ => Changed(row, 0.15)).ToList();
        return random.Next(3) switch
        {
            0 => JsonSerializer.Serialize(
                rows.Select(cells => names.Zip(cells).DistinctBy(pair => pair.First).ToDictionary())
            ),
            1 => string.Join('\n', rows.Prepend(names).Select(cells => string.Join(',', cells))),
            _ => string.Join(
                '\n',
                rows.Prepend(names)
                    .Select(cells => string.Join(';', cells.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")))
            ),
        };
    }

    private async Task<string> Fingerprint() =>
        (
            await Service.Query<string>(
                """
                SELECT md5(string_agg(row, '' ORDER BY row)) FROM (
                    SELECT d::text FROM donors d UNION ALL SELECT r::text FROM recipients r
                    UNION ALL SELECT a::text FROM availability a UNION ALL SELECT f::text FROM feedback f) AS stored (row)
                """
            )
        ).Single();
}
