using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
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

    /// <summary>Follows the menu.</summary>
    public async Task Visit(string title)
    {
        await this["#menu"].GetByRole(AriaRole.Link, new() { Name = title, Exact = true }).ClickAsync();
        await Assertions.Expect(this["#title"]).ToHaveTextAsync(title);
        await Loaded();
    }

    /// <summary>Presses the one button whose name holds the words.</summary>
    public Task Press(string words, string within = "#panels") =>
        this[within].GetByRole(AriaRole.Button, new() { Name = words }).ClickAsync();

    /// <summary>A control of the open dialog.</summary>
    public ILocator Field(string label) => this["dialog[open]"].GetByLabel(label, new() { Exact = true });

    /// <summary>Submits the open dialog, which closes only on success.</summary>
    public async Task Confirm(string words)
    {
        var dialog = await this["dialog[open]"].ElementHandleAsync();
        await Press(words, "dialog[open]");
        await dialog.WaitForElementStateAsync(ElementState.Hidden);
        await Loaded();
    }

    /// <summary>Drops a file on the zone that takes this kind.</summary>
    public async Task Drop(string kind, string content)
    {
        var dataTransfer = await Page.EvaluateHandleAsync(
            "content => { const held = new DataTransfer(); held.items.add(new File([content], 'list.csv')); return held; }",
            content
        );
        await this[$"[data-kind={kind}]"].DispatchEventAsync("drop", new { dataTransfer });
    }

    /// <summary>Runs axe on what is shown, and allows no serious or critical fault.</summary>
    public async Task IsAccessible()
    {
        var faults = (await Page.RunAxe())
            .Violations.Where(violation => violation.Impact is "serious" or "critical")
            .SelectMany(violation => violation.Nodes.Select(node => $"{violation.Id}: {node.Html}"))
            .ToList();
        Assert.True(faults.Count == 0, $"{Page.Url}\n{string.Join('\n', faults)}");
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
