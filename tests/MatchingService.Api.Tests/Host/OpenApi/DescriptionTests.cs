namespace MatchingService.Api.Tests.Host.OpenApi;

public class DescriptionTests
{
    [Fact]
    public async Task The_committed_description_is_the_one_the_service_gives()
    {
        await using var service = await TestService.Sandbox();
        using var anyone = new ApiClient(service.Url, key: null);
        var current = (await anyone.Http.GetStringAsync("/swagger/v1/swagger.yaml")).TrimEnd() + "\n";
        var path = Repository.PathOf("openapi.yaml");
        if (Environment.GetEnvironmentVariable("UPDATE_OPENAPI") == "1")
        {
            await File.WriteAllTextAsync(path, current);
        }

        Assert.True(
            current == await File.ReadAllTextAsync(path),
            "openapi.yaml is stale. Run: UPDATE_OPENAPI=1 ./test --filter-class '*DescriptionTests'"
        );
    }
}
