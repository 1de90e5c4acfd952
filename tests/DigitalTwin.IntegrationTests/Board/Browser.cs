using System.Collections.Concurrent;
using DigitalTwin.Testing.Servers;
using Microsoft.Playwright;

namespace DigitalTwin.IntegrationTests.Board;

/// <summary>The board in real Chromium. Whatever the test does, the page must raise no error, break no content policy and ask no other host.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium, IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Browser> OpenAsync(string url)
    {
        Needs.Program("chromium", "chromium");
        Assertions.SetDefaultExpectTimeout(60_000);
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = ChildProcess.Find("chromium"), Args = ["--disable-quic"] });

        // Its time zone is none of the plants', whose own must be shown.
        var page = await chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1360, Height = 800 }, TimezoneId = "America/Los_Angeles" });
        var browser = new Browser(driver, chromium, page);
        browser.Watch(url);
        await browser.Page.GotoAsync(url);
        return browser;
    }

    public async Task ShowMachineAsync(string id)
    {
        await page.EvaluateAsync("id => location.hash = new URLSearchParams({ machine: id })", id);
        await Assertions.Expect(this["h1"]).ToHaveTextAsync(id);
    }

    public Task PressAsync(string name, string within = "body") => this[within].GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    /// <summary>Fills in the form that is open, by the starts of its labels, and submits it.</summary>
    public async Task SubmitAsync(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await this[$"form label:has(> span:text('{label}')) :is(input, textarea)"].FillAsync(text);
        }

        await AssertTidyAsync();
        await this["form [type=submit]"].ClickAsync();
    }

    /// <summary>Nothing sticks out sideways, and no missing value has been printed as if it were one.</summary>
    public async Task AssertTidyAsync()
    {
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{page.Url} scrolls sideways.");
        Assert.DoesNotMatch(@"undefined|NaN|null|false|Infinity|\[object", await this["body"].InnerTextAsync());
    }

    /// <summary>How many pixels of each chart have the accent colour, which only data is drawn in.</summary>
    public Task<int[]> InkAsync() => page.EvaluateAsync<int[]>("""
        async () => {
          await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
          const accent = parseInt(getComputedStyle(document.body).getPropertyValue('--accent').slice(1), 16);
          return [...document.querySelectorAll('board-chart')].map(chart => {
            const canvas = chart.querySelector('canvas');
            const bytes = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
            return bytes.filter((red, at) => at % 4 === 0 && (red << 16 | bytes[at + 1] << 8 | bytes[at + 2]) === accent).length;
          });
        }
        """);

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
        Assert.Empty(_faults);
    }

    private void Watch(string url)
    {
        void Note(bool isFault, string text) => Array.ForEach<string>(isFault ? [text] : [], _faults.Enqueue);

        page.PageError += (_, error) => Note(true, error);
        page.Console += (_, message) => Note(message.Type == "error" && !message.Location.Contains("/api/", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(!request.Url.StartsWith(url, StringComparison.Ordinal), request.Url);
    }
}
