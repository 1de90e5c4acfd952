using DigitalTwin.IntegrationTests.Http;
using DigitalTwin.Testing.Servers;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DigitalTwin.IntegrationTests.Board;

/// <summary>A planner's work, with nothing but the board.</summary>
public class PlannerTests
{
    private const string Markup = "</p><img src=x onerror=\"document.title='run'\"><b>No parts";

    [Fact]
    public async Task A_planner_enters_readings_puts_off_a_job_that_skips_the_weekend_finishes_it_and_takes_back_a_slip()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "lathe").WithLogins().Set("Http:LoginToRead", true)
            .Set("Plant", new { TimeZone = "Europe/Berlin", Currency = "EUR", Clock = "events" })
            .Set("Calendars:weekdays:Hours", new[] { "Mon-Fri 06:00-22:00" })
            .Set("Machines:lathe:Calendar", "weekdays").Set("Machines:lathe:Wear:Unit", "mm");
        await worker.StartAsync();
        using var api = new WebClient(worker.Url, Logins.ReadOnlyToken);
        await using var browser = await Browser.OpenAsync($"{worker.Url}/");

        await browser.SubmitAsync(("Name", "planner"), ("Password", "not the password"));
        await Expect(browser["form [role=alert]"]).ToHaveTextAsync("The name or the password is wrong.");
        await browser.SubmitAsync(("Password", Logins.Password));
        await browser[".machines a"].ClickAsync();

        // It is Friday, and the clocks go forward on Sunday.
        foreach (var hour in Enumerable.Range(0, 4))
        {
            await EnterReadingAsync(browser, $"{hour}", hour, $"2026-03-27T{19 + hour}:00");
        }

        await Expect(browser["#tabs"]).ToHaveTextAsync("PlantJobs");
        await browser["#tabs a:text('Jobs')"].ClickAsync();
        await Expect(browser["#list-coming .job .date"]).ToHaveTextAsync("Mon 30 Mar06:00");
        var order = (await api.GetAsync("/api/work-orders")).Json[0]!;
        Assert.Equal(new DateTimeOffset(2026, 3, 30, 4, 0, 0, TimeSpan.Zero), (DateTimeOffset)order["dueAt"]!);

        await browser.Page.SetViewportSizeAsync(340, 700);
        await browser.PressAsync("Postpone");
        await Expect(browser["[name=until]"]).ToHaveValueAsync("2026-03-31T06:00");
        var dayLater = await browser[".quote dd"].First.InnerTextAsync();
        await browser["[name=until]"].FillAsync("2026-03-30T09:00");
        await Expect(browser[".quote dd"].First).Not.ToHaveTextAsync(dayLater);
        var quoted = await browser[".quote dd"].First.InnerTextAsync();
        Assert.Matches(@"^[\d.,]+\sEUR$", quoted);
        await browser.SubmitAsync(("Note", Markup));
        await Expect(browser[".job .date"]).ToHaveTextAsync("Mon 30 Mar09:00");
        await Expect(browser[".job"]).ToContainTextAsync($"Waiting is expected to cost {quoted}");
        await Expect(browser[".job blockquote"]).ToHaveTextAsync(Markup);

        await browser["#tabs a:text('Plant')"].ClickAsync();
        await Expect(browser[".advice .tag"].First).ToHaveTextAsync("Postponed until Mon 30 Mar 09:00");
        await browser.AssertTidyAsync();
        await browser.Page.GoBackAsync();

        await browser.PressAsync("Done");
        await browser.SubmitAsync(("Hour meter", "3"), ("Done at", "2026-03-30T06:30"));
        await Expect(browser["#list-closed .job .note"]).ToContainTextAsync("Done by planner, today 06:30");
        await browser[".job .note a"].ClickAsync();
        await Expect(browser[".data tbody td:nth-child(2)"]).ToContainTextAsync(["Done", Markup, "Open"]);
        await Expect(browser["main :is(img, b)"]).ToHaveCountAsync(0);
        await browser.AssertTidyAsync();

        await browser[".job h3 a"].ClickAsync();
        await EnterReadingAsync(browser, "0,9", 4, "2026-03-30T08:00");
        await Expect(browser[".headline h2"]).ToHaveTextAsync("Keep running");
        var before = await browser[".headline p"].InnerTextAsync();
        await browser.PressAsync("Enter a reading");
        await browser.SubmitAsync(("Reading", "1,800"));
        await Expect(browser["form [role=alert]"]).ToContainTextAsync("Write 1800 or 1.800");
        await Expect(browser[".caution"]).ToHaveCountAsync(0);
        await browser["[name=value]"].FillAsync("5.8");
        await Expect(browser[".caution"]).ToContainTextAsync("past the failure level of 5.15 mm");
        await browser.SubmitAsync(("Hour meter", "8"), ("Read at", "2026-03-30T12:00"));
        await Expect(browser[".headline h2"]).Not.ToHaveTextAsync("Keep running");
        await Expect(browser["#tabs span"]).ToHaveTextAsync("1");

        await browser.PressAsync("Undo", within: ".log li:has-text('Reading of 5.8')");
        await browser.PressAsync("Take it back");

        await Expect(browser[".headline p"]).ToHaveTextAsync(before);
        await Expect(browser[".log .void"]).ToContainTextAsync("Taken back");
        await Expect(browser[".job"]).ToHaveCountAsync(0);
        await Expect(browser[".log blockquote"]).ToHaveTextAsync(Markup);
        await Expect(browser["main :is(img, b)"]).ToHaveCountAsync(0);
        await browser.AssertTidyAsync();
        await browser.PressAsync("Sign out");
        await Expect(browser["h1"]).ToHaveTextAsync("Sign in");
    }

    [Fact]
    public async Task Only_a_user_who_may_write_gets_buttons_and_an_answer_that_was_lost_counts_once()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port, "injector").Add("..", like: "lathe").WithLogins().Set($"Http:Users:{Markup}", Logins.Hash);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.WearAsync("..", 4);
        await using var browser = await Browser.OpenAsync(worker.Url);
        await browser["#tabs a:has-text('Jobs')"].ClickAsync();
        await Expect(browser["#list-today"]).ToContainTextAsync("Sign in to answer them.");
        await SignInAsync(browser, "screen");
        await Expect(browser["#account"]).ToContainTextAsync("Read-only");
        await Expect(browser["main button"]).ToHaveCountAsync(0);
        await browser.PressAsync("Sign out");
        await SignInAsync(browser, Markup);

        await browser.PressAsync("Accept");
        await Expect(browser[".job .note"]).ToContainTextAsync($"Accepted by {Markup}");
        await browser.PressAsync("Undo", within: "#toast");
        await Expect(browser[".job .badge"]).ToHaveTextAsync("Open");
        await browser.PressAsync("Dismiss");
        await browser.SubmitAsync(("Why", " "));
        await Expect(browser["form [role=alert]"]).ToContainTextAsync("Give a reason");
        await browser.SubmitAsync(("Why", "The machine is sold"));
        await Expect(browser["#list-closed .job"]).ToContainTextAsync("The machine is sold");
        await Expect(browser["body :is(img[src=x], b)"]).ToHaveCountAsync(0);

        await browser.ShowMachineAsync("injector");
        await Expect(browser[".title button"]).ToHaveTextAsync(["Record maintenance"]);
        await browser.Page.RouteAsync("**/maintenance?*", LoseTheAnswerAsync, new() { Times = 1 });
        await browser.PressAsync("Record maintenance");
        var component = (await browser["[name=component]"].SelectOptionAsync(new SelectOptionValue { Index = 2 }))[0];
        await browser.SubmitAsync();
        await Expect(browser["form [role=alert]"]).ToContainTextAsync("does not answer");
        await browser.SubmitAsync();
        await Expect(browser["dialog"]).ToHaveCountAsync(0);
        await worker.IdleAsync();
        Assert.Single((await worker.GetAsync("/api/machines/injector/log")).AsArray());
        await Expect(browser[".log .said"]).ToHaveTextAsync([$"Preventive maintenance of {component}"]);
    }

    private static async Task LoseTheAnswerAsync(IRoute route)
    {
        await route.FetchAsync();
        await route.AbortAsync();
    }

    private static async Task SignInAsync(Browser browser, string name)
    {
        await browser.PressAsync("Sign in");
        await browser.SubmitAsync(("Name", name), ("Password", Logins.Password));
        await Expect(browser[".user bdi"]).ToHaveTextAsync(name);
    }

    private static async Task EnterReadingAsync(Browser browser, string value, double hours, string time)
    {
        await browser.PressAsync("Enter a reading");
        await browser.SubmitAsync(("Reading (mm)", value), ("Hour meter", $"{hours}"), ("Read at", time));
        await Expect(browser[".log .said"].First).ToHaveTextAsync($"Reading of {value.Replace(',', '.')} mm");
    }
}
