using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.IntegrationTests.Board;
using DigitalTwin.Testing.Servers;
using static Microsoft.Playwright.Assertions;

namespace DigitalTwin.IntegrationTests;

public class ScheduleTests
{
    private const string Topic = "twin/schedule";
    private const string Crew = "<b>fitters";

    private static readonly DateTime Thursday = new(2030, 3, 7, 5, 59, 0, DateTimeKind.Utc);
    private static readonly DateTime Friday = Thursday.AddDays(1);

    [Fact]
    public async Task A_round_of_readings_gives_a_schedule_that_the_advice_the_orders_the_feed_and_the_board_agree_with_through_a_kill()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var worker = Hall(broker.Port);
        await worker.StartAsync();
        using var plant = await PlantClient.ConnectAsync(broker.Port);

        await RoundAsync(plant, Thursday, hours: 0, 0.52, 0.1);
        var schedule = await RoundAsync(plant, Friday, hours: 24, 0.63, 0.22);

        // What was published before the schedule already agrees with it.
        var (job, advice, order) = (schedule["jobs"]![0]!, plant.Received("twin/saw-1/recommendation")[^1], plant.Received("twin/saw-1/work-order")[^1]);
        Assert.Equal(("saw-1", Crew, Friday.AddMinutes(1), true), ($"{job["machine"]}", $"{job["crew"]}", (DateTime)job["start"]!, (bool)job["firm"]!));
        Assert.Equal(("preventive-maintenance", $"{job["start"]}"), ($"{advice["action"]}", $"{advice["maintenanceDueAt"]}"));
        Assert.Equal(($"{job["order"]}", $"{job["start"]}"), ($"{order["id"]}", $"{order["dueAt"]}"));
        Assert.True(JsonNode.DeepEquals(schedule, await worker.GetAsync("/api/schedule")));
        using var feed = await worker.SendAsync(HttpMethod.Get, "/api/work-orders.ics");
        Assert.Contains("saw-2: preventive maintenance (pencilled in)", await feed.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
        await SeeWeekAsync(worker, $"{order["id"]}");

        // The new worker takes up the same schedule, so it has nothing new to tell the twins.
        await worker.IdleAsync();
        var (published, advised) = (plant.Received(Topic).Count, (long)advice["epoch"]!);
        await worker.Process.KillAsync();
        await worker.StartAsync();
        await Wait.UntilAsync(() => plant.Received(Topic).Count > published, () => "a schedule after the restart");
        await worker.IdleAsync();
        Assert.True(JsonNode.DeepEquals(schedule, plant.Received(Topic)[^1]));
        Assert.Equal(advised, (long)plant.Received("twin/saw-1/recommendation")[^1]["epoch"]!);

        await plant.SendAsync("plant/saw-1/work-order", new { status = "done", time = Friday.AddHours(1) });
        var after = await plant.WaitForAsync(Topic, each => (DateTime?)each["time"] == Friday.AddHours(1));
        Assert.DoesNotContain(after["jobs"]!.AsArray(), each => $"{each!["id"]}" == $"{job["id"]}");
        Assert.Equal("continue", $"{plant.Received("twin/saw-1/recommendation")[^1]["action"]}");

        // Without its crew and line, the plant is as it was before it had them.
        Array.ForEach(["Crews", "Lines", "Types:saw:Maintenance:Crew", "Types:saw:Line"], key => worker.Set(key, null));
        worker.Save();
        await plant.WaitForAsync(Topic, cleared => cleared.Count == 0);
        await plant.WaitForAsync("twin/saw-2/recommendation", each => each["reason"]?.ToString().Contains("pencilled", StringComparison.Ordinal) == false
            && (long)each["epoch"]! > 2);
        using var gone = await worker.SendAsync(HttpMethod.Get, "/api/schedule");
        Assert.Equal(HttpStatusCode.NotFound, gone.StatusCode);
    }

    private static TestWorker Hall(int port)
    {
        var worker = new TestWorker(port);
        var text = File.ReadAllText(Repository.Fixture("small-hall.json"));
        var hall = JsonNode.Parse(text, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;
        Array.ForEach(["Calendars", "Types", "Machines"], section => worker.Set(section, hall[section]));
        return worker.Set($"Crews:{Crew}", hall["Crews"]!["fitters"]).Set("Types:saw:Maintenance:Crew", Crew)
            .Set("Lines:sawing:StopCost", 5).Set("Types:saw:Line", "sawing")
            .Set("Plant:Clock", "events").Set("Schedule:Every", "0s");
    }

    private static async Task<JsonObject> RoundAsync(PlantClient plant, DateTime time, double hours, params double[] wear)
    {
        await plant.SendAsync(wear.Select((value, index) =>
            ($"plant/saw-{index + 1}/wear", (object)new { value, operatingHours = hours, time })));
        return await plant.WaitForAsync(Topic, schedule => (DateTime?)schedule["time"] == time);
    }

    private static async Task SeeWeekAsync(TestWorker worker, string order)
    {
        await using var browser = await Browser.OpenAsync(worker.Url);
        await browser["#tabs a:text('Week')"].ClickAsync();
        foreach (var width in new[] { 1360, 340 })
        {
            await browser.Page.SetViewportSizeAsync(width, 800);
            await Expect(browser["#crews tbody th"]).ToContainTextAsync(Crew);
            await Expect(browser["#crews td:nth-of-type(1) li.firm"]).ToContainTextAsync("06:00–07:00, firmsaw-1Before a break");
            await Expect(browser["#lines td:nth-of-type(1) li.firm a"]).ToHaveTextAsync("saw-1");
            await browser.AssertTidyAsync();
        }

        await browser["#crews li.firm a"].First.ClickAsync();
        await Expect(browser["main"]).ToContainTextAsync(order);
    }
}
