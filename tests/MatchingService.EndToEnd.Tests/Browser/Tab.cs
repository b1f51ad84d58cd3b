using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace MatchingService.EndToEnd.Tests.Browser;

internal sealed record Tab(IPage Page) : IAsyncDisposable
{
    /// <summary>Script errors, console errors and warnings (the content policy's among them), and requests to another host.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    /// <summary>Chromium logs every 4xx and 5xx itself, however well the page handles it.</summary>
    public IEnumerable<string> FaultsButFailedRequests =>
        Faults.Where(fault => !fault.StartsWith("Failed to load resource", StringComparison.Ordinal));

    public ILocator this[string selector] => Page.Locator(selector);

    public Task Shows(string selector, string text) =>
        Assertions.Expect(this[selector]).ToContainTextAsync(text, new() { UseInnerText = true });

    public async Task SignIn(string key)
    {
        await Assertions.Expect(this["#key"]).ToBeFocusedAsync();
        await Page.Keyboard.InsertTextAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task Loaded()
    {
        await Assertions.Expect(this["#board"]).ToBeVisibleAsync();
        await Assertions.Expect(this["[aria-busy]"]).ToHaveCountAsync(0);
    }

    public Task<bool> ScrollsSideways() =>
        Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth");

    public void Hear(IConsoleMessage message)
    {
        if (message.Type is "error" or "warning")
        {
            Faults.Enqueue(message.Text);
        }
    }

    public void Hear(IRequest request, Uri home)
    {
        if (
            request.Url.StartsWith("http", StringComparison.Ordinal)
            && new Uri(request.Url).Authority != home.Authority
        )
        {
            Faults.Enqueue($"Asked for {request.Url}");
        }
    }

    public async ValueTask DisposeAsync() => await Page.CloseAsync();
}
