using Microsoft.Playwright;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>The Chromium on PATH, with its own background traffic turned off.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const int PatienceMs = 120_000;

    private IPlaywright playwright;
    private IBrowser browser;

    public async ValueTask InitializeAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = names
                    .SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
                    .FirstOrDefault(File.Exists)
                    ?? throw new InvalidOperationException("Chromium is not on PATH. ./test installs it."),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
            }
        );
        Assertions.SetDefaultExpectTimeout(PatienceMs);
    }

    /// <summary>A tab far west of UTC, where a date read as local time would slip back a day.</summary>
    internal async Task<Tab> Open(string url, int width = 1280)
    {
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 900 },
                TimezoneId = "Pacific/Honolulu",
            }
        );
        page.SetDefaultTimeout(PatienceMs);
        var tab = new Tab(page);
        page.PageError += (_, error) => tab.Faults.Enqueue(error);
        page.Console += (_, message) => tab.Hear(message);
        page.Request += (_, request) => tab.Hear(request, new Uri(url));
        await page.GotoAsync(url);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
