namespace MatchingService.Testing;

/// <summary>One service for a class whose tests cannot disturb each other. It holds the donor "d" and the recipient "r".</summary>
public sealed class SharedSandbox : IAsyncLifetime
{
    internal TestService Service { get; private set; }

    internal ApiClient Api => Service.Api;

    public async ValueTask InitializeAsync()
    {
        Service = await TestService.Sandbox();
        await Api.AddRecipient("r");
        await Api.AddDonor("d");
    }

    public ValueTask DisposeAsync() => Service.DisposeAsync();
}
