using DigitalTwin.Testing.Servers;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace DigitalTwin.IntegrationTests.Board;

public class BoardTests
{
    private const string Names = ".machines tbody th a";

    [Fact]
    public async Task Every_policy_has_its_charts_and_plans_on_a_desk_and_on_a_dark_phone()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).WithExamples();
        await worker.StartAsync();
        await worker.SimulateExamplesAsync();
        await using var browser = await Browser.OpenAsync(worker.Url);
        (string Machine, int Charts, string[] Cards)[] expected =
        [
            ("wear-threshold", 3, ["Wear", "Cost against lot size", "Cost against PM threshold", "Cost forecast", "What it has learned", "Recent events"]),
            ("wear-adaptive", 3, ["Wear", "Rules by wear"]),
            ("wear-cycle", 1, ["Wear", "The cycle"]),
            ("pump", 2, ["Wear", "Cost against PM threshold"]),
            ("product-cycle", 0, ["The plan", "The cycle"]),
            ("rate-plan", 1, ["The plan", "Output and stock"]),
            ("component-age", 1, ["The plan", "Cost against profit", "Components"]),
        ];

        var backgrounds = new HashSet<string>();
        foreach (var (width, scheme) in new[] { (1360, ColorScheme.Light), (340, ColorScheme.Dark) })
        {
            await browser.Page.SetViewportSizeAsync(width, 800);
            await browser.Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await browser["a.brand"].ClickAsync();
            await Expect(browser[Names]).ToHaveCountAsync(expected.Length);
            await browser.AssertTidyAsync();
            backgrounds.Add(await browser.Page.EvaluateAsync<string>("getComputedStyle(document.documentElement).backgroundColor"));
            foreach (var (machine, charts, cards) in expected)
            {
                await browser.ShowMachineAsync(machine);
                await Expect(browser[".headline p"]).ToHaveTextAsync((string)(await worker.GetAsync($"/api/machines/{machine}"))["reason"]!);
                await Expect(browser[".card h2"]).ToContainTextAsync(cards);
                Assert.Equal(Enumerable.Repeat(true, charts), (await browser.InkAsync()).Select(pixels => pixels > 50));
                await browser.AssertTidyAsync();
            }
        }

        Assert.Equal(2, backgrounds.Count);
    }

    [Fact]
    public async Task The_board_follows_a_plant_from_empty_through_a_failure_to_an_outage_and_back()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).Set("Types:turning", TestWorker.ReferenceMachine("lathe"))
            .Set(
                "Sources",
                new[]
                {
                    new
                    {
                        Format = "json",
                        Topic = "hall/+",
                        Type = "turning",
                        Signals = new[] { new { Match = "hall/{machine}/wear", As = "wear.value" } },
                    },
                });
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await using var browser = await Browser.OpenAsync(worker.Url);
        await Expect(browser[".empty h2"]).ToHaveTextAsync("No machines yet");

        worker.Add("a", like: "lathe").Add("b", like: "lathe").Add("c", like: "lathe").Add("d", like: "lathe").Save();
        await Expect(browser[".machines .badge"]).ToHaveTextAsync(Enumerable.Repeat("Waiting for data", 4));

        await Task.WhenAll(plant.WearAsync("b", 0.04), plant.WearAsync("c", 4), plant.WearAsync("d", 6));
        await Expect(browser[".machines .badge"]).ToHaveTextAsync(["Failed: repair now", "PM due", "Keep running", "Waiting for data"]);
        await Expect(browser[Names]).ToHaveTextAsync(["d", "c", "b", "a"]);
        await Expect(browser.Page).ToHaveTitleAsync("(2) Plant · DigitalTwin");
        Assert.Equal(
            4,
            (await browser[".machines .badge path"].EvaluateAllAsync<string[]>("icons => icons.map(icon => icon.getAttribute('d'))"))
                .Distinct()
                .Count());

        await worker.Process.KillAsync();
        await Expect(browser["#link"]).ToHaveTextAsync("Disconnected");
        await Expect(browser["#problems"]).ToContainTextAsync("may be out of date");
        await Expect(browser[Names]).ToHaveCountAsync(4);

        await worker.StartAsync();
        await Expect(browser["#link"]).ToHaveTextAsync("Live");
        await Expect(browser[Names]).ToHaveTextAsync(["d", "c", "b", "a"]);

        await broker.StopAsync();
        await browser.ShowMachineAsync("a");
        await Expect(browser["#problems"]).ToContainTextAsync("Broker:");
        await Expect(browser[".empty"]).ToContainTextAsync("plant/a/");
        await browser.Page.GotoAsync($"{worker.Url}/#machine=gone");
        await Expect(browser[".empty h2"]).ToHaveTextAsync("Machine not found");
    }

    [Fact]
    public async Task Among_a_thousand_machines_the_failed_one_is_first_and_any_other_can_be_found()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = new TestWorker(broker.Port).Set("Types:turning", TestWorker.ReferenceMachine("lathe"));
        var ids = Enumerable.Range(0, 1000).Select(number => $"m{number:000}").ToList();
        ids.ForEach(id => worker.Set($"Machines:{id}:Type", "turning"));
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await plant.SendAsync(ids.Except(["m777"]).Select(id => ($"plant/{id}/wear", (object)0.01)));
        await plant.WearAsync("m777", 6);
        await using var browser = await Browser.OpenAsync(worker.Url);

        await Expect(browser[".groups a"]).ToHaveTextAsync(["All1,000", "Attention1", "Running999", "Waiting0"]);
        await Expect(browser[Names]).ToHaveCountAsync(50);
        await Expect(browser[Names].First).ToHaveTextAsync("m777");
        await browser[".pager a:text('Next')"].ClickAsync();
        await Expect(browser[".pager"]).ToContainTextAsync("51 to 100 of 1,000");

        // Each key refreshes the list, and the box must keep its focus through that.
        await browser["#search"].PressSequentiallyAsync("M123", new() { Delay = 50 });
        await Expect(browser[Names]).ToHaveTextAsync(["m123"]);
        await browser[Names].ClickAsync();
        await Expect(browser["board-chart canvas"]).ToHaveCountAsync(3);
        await browser.Page.GoBackAsync();
        await Expect(browser["#search"]).ToHaveValueAsync("M123");
    }

    [Fact]
    public async Task Names_full_of_markup_stay_text()
    {
        const string Component = "</td><script>document.title='run'</script><b>seal";
        string[] ids = [.. Plants.AwkwardIds, new('W', 128)];
        await using var broker = await Needs.MosquittoAsync();
        var injector = TestWorker.ReferenceMachine("injector");
        (injector["Components"]![0]!["Name"], injector["Current"]) = (Component, null);
        await using var worker = new TestWorker(broker.Port).Set("Machines:injector", injector);
        Array.ForEach(ids, id => worker.Add(id, like: "lathe"));
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await Task.WhenAll(ids.Select(id => plant.WearAsync(id, 2)));
        await plant.SendAsync("plant/injector/maintenance", new { kind = "replacement", component = Component });
        await plant.AdviceAsync("injector", epoch: 1);
        await using var browser = await Browser.OpenAsync(worker.Url);
        await browser.Page.SetViewportSizeAsync(375, 800);

        foreach (var id in ids.Append("injector"))
        {
            await browser["a.brand"].ClickAsync();
            await browser[".machines"].GetByRole(AriaRole.Link, new() { Name = id, Exact = true }).ClickAsync();
            await Expect(browser["h1"]).ToHaveTextAsync(id);
            await Expect(browser.Page).ToHaveTitleAsync($"{id} · DigitalTwin");
            await Expect(browser["main :is(img, script, b)"]).ToHaveCountAsync(0);
            await browser.AssertTidyAsync();
        }

        await Expect(browser[".cards"]).ToContainTextAsync(Component);
        await browser["a.brand"].ClickAsync();
        await Expect(browser[Names]).ToHaveCountAsync(ids.Length + 1);
        await browser.AssertTidyAsync();
    }
}
