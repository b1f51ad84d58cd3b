namespace MatchingService.Testing;

/// <summary>The built <c>matching</c> program, as a real process on a free loopback port.</summary>
/// <param name="environment">A null value unsets the variable.</param>
internal sealed class ServiceProcess(IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    : Tool(
        Environment.CurrentDirectory,
        ["dotnet", Path.Combine(AppContext.BaseDirectory, "matching.dll"), .. arguments],
        [
            new("Matching__AdminKey", AdminKey),
            .. environment.Select(variable => KeyValuePair.Create(variable.Name, variable.Value)),
        ]
    )
{
    public const string AdminKey = "admin-key-of-a-test-process";

    public string Url { get; private set; }

    /// <summary>A client with the admin key.</summary>
    public ApiClient Api { get; private set; }

    /// <summary>Starts <c>matching serve</c> and waits until it listens.</summary>
    public static Task<ServiceProcess> Serve(string[] arguments, params (string Name, string Value)[] environment) =>
        new ServiceProcess(["serve", "--urls", "http://127.0.0.1:0", .. arguments], environment).Listening();

    public async Task<ServiceProcess> Listening()
    {
        try
        {
            Url = await Prints(@"(?m)^Listening on (\S+)");
        }
        catch (TimeoutException timeout)
        {
            await Kill();
            throw new InvalidOperationException($"The service did not start: {Log}", timeout);
        }

        Api = new ApiClient(Url, AdminKey);
        return this;
    }

    public override ValueTask DisposeAsync()
    {
        Api?.Dispose();
        return base.DisposeAsync();
    }
}
