namespace MatchingService.EndToEnd.Tests.Shipping;

public class OpenApiFileTests
{
    [Fact]
    public async Task The_description_passes_the_recommended_rules_of_a_standard_linter() =>
        Assert.Contains(
            "Your API description is valid",
            await NpmTools.Run("redocly", "lint", "openapi.yaml", "--format", "stylish")
        );

    [Fact]
    public async Task A_generated_client_drives_a_day_and_every_answer_is_as_described()
    {
        await NpmTools.Run(
            "swagger-typescript-api",
            "generate",
            "--path",
            "openapi.yaml",
            "--output",
            Path.Combine(NpmTools.Folder, "obj"),
            "--name",
            "client.ts",
            "--generate-union-enums"
        );
        await NpmTools.Run("tsc", "--project", NpmTools.Folder);
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );

        var day = await NpmTools.Run(
            "node",
            Path.Combine(NpmTools.Folder, "play-day.js"),
            service.Url,
            ServiceProcess.AdminKey
        );

        Assert.Equal(
            """{"runs":["default completed","pune completed"],"donors":["D1","D2"],"sent":2,"gamma":1,"rate":0.5,"refusal":400}""",
            day
        );
    }
}
