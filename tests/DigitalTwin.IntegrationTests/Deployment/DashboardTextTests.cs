using System.Text.Json;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.IntegrationTests.Board;
using DigitalTwin.Testing.Servers;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.IntegrationTests.Deployment;

/// <summary>Grafana must never look calmer than the plant is. These read the dashboards as a planner would, and ask the alert rules.</summary>
public sealed class DashboardTextTests : IAsyncLifetime
{
    private const string Table = "Machines, the most urgent first";

    private Mosquitto _broker = null!;
    private Influx _influx = null!;
    private Screen _screen = null!;
    private Grafana _grafana = null!;
    private TestWorker _worker = null!;
    private PlantClient _plant = null!;

    public async ValueTask InitializeAsync()
    {
        Needs.NodeScripts();
        _broker = await Needs.MosquittoAsync();
        _influx = await Needs.InfluxAsync();
        (_screen, _grafana, _worker) = (new Screen(_influx), new Grafana(_influx), new TestWorker(_broker.Port).WritingTo(_influx.Url));
        _plant = await PlantClient.ConnectAsync(_broker.Port);
    }

    public async ValueTask DisposeAsync()
    {
        _plant?.Dispose();
        foreach (var each in new IAsyncDisposable?[] { _screen, _worker, _influx, _broker }.OfType<IAsyncDisposable>())
        {
            await each.DisposeAsync();
        }
    }

    [Fact]
    public async Task A_failure_shows_at_once_whatever_the_machines_clock_says()
    {
        await _worker.Add("ahead", like: "lathe").Add("jumped", like: "lathe").StartAsync();
        await _plant.WearAsync("ahead", 6, DateTimeOffset.UtcNow.AddHours(2));
        await _plant.SendAsync("plant/jumped/wear", new { value = 0.5, operatingHours = 0.5, time = DateTimeOffset.UtcNow.AddHours(20) });
        await _plant.SendAsync(Enumerable.Range(1, 7).Select(hour => ("plant/jumped/wear", (object)new { value = hour, operatingHours = hour })));

        await _screen.WaitForAsync("plant", "Failed", tile => tile is ["2 (red)"]);

        Assert.All(await _screen.ReadAsync("plant", Table), row => Assert.Contains("Action: Failed: repair now (red)", row));
        Assert.Equal(["ahead", "jumped"], await _grafana.FiringAsync("failed"));
        Assert.Empty(await _influx.QueryAsync("SELECT action FROM recommendation WHERE time > now()"));
    }

    [Fact]
    public async Task Each_machine_is_listed_with_its_true_state_and_its_warnings_last_as_long_as_their_cause()
    {
        Array.ForEach(["well", "due", "unheard", "silent", "crashed"], id => _worker.Add(id, like: "lathe"));
        _worker.Set("Machines:well:Type", "turning").Set("Machines:silent:Inspection:SilentAfter", "1s");
        await _worker.Set("Machines:well:Production:MinLot", 50.5).Set("Machines:well:Production:MaxLot", 50.5).StartAsync();
        await Task.WhenAll(_plant.WearAsync("due", 4), _plant.WearAsync("silent", 0.04), _plant.WearAsync("crashed", 1));
        await _plant.SendAsync(Enumerable.Range(0, 9).Select(step => ("plant/well/wear", (object)new { value = 0.1 * step, operatingHours = 10 * step })));
        await _plant.EstimateAsync("well", readings: 9);
        await Wait.UntilAsync(async () => await SilenceAsync() is not null, () => "the silence to be noticed");
        await FailTwinAsync("crashed", "The solver gave up.");

        var rows = await _screen.WaitForAsync("plant", Table, shown => shown.Exists(row => row.Contains("Twin failed", StringComparison.Ordinal)));

        string Row(string machine) => rows.Single(row => row.StartsWith($"Machine: {machine} |", StringComparison.Ordinal));
        Assert.StartsWith("Machine: due | Action: PM due (orange) | Why: ", rows[0]);
        Assert.Contains("Maintenance in: Now", rows[0]);
        Assert.Contains("Action: Twin failed (red) | Why: The solver gave up. |", Row("crashed"));
        Assert.Contains("Action: Check sensor (purple)", Row("silent"));
        Assert.Matches(@"Action: Never heard \(yellow\) \| Why: No message has come .* Life left: – .* Data from: –$", Row("unheard"));
        var life = (double)(await _worker.GetAsync("/api/machines/well"))["remainingLife"]!["p50"]!;
        Assert.True(life > 24, "Grafana's own unit of hours would show this in days.");
        Assert.Matches($@"^Machine: well \| Action: Keep running \(green\) .* Next lot: 50.5 .* Life left: {life:F1} running hours .* ago$", rows[^1]);
        Assert.Equal([$"{life:F1} running hours"], await _screen.ReadAsync("machine", "Life left", "well"));
        var estimate = _plant.Received("twin/well/estimate")[^1];
        var held = 100.0 * (long)estimate["forecastsHeld"]! / (long)estimate["forecastsChecked"]!;
        Assert.Equal([$"{Math.Floor(held + 0.5)}%"], await _screen.ReadAsync("machine", "Forecasts that held", "well"));
        Assert.Equal(["50.5"], await _screen.ReadAsync("machine", "Next lot", "well"));
        (string Title, string Text, string Alert, string[] Machines)[] tiles =
        [
            ("Failed", "0 (green)", "failed", []), ("PM due", "1 (orange)", "pm-due", ["due"]), ("Check process", "0 (green)", "check-process", []),
            ("Sensor faults", "1 (purple)", "silent-sensor", ["silent"]), ("Twin failed", "1 (red)", "twin-failed", ["crashed"]),
            ("No advice", "1 (yellow)", "no-advice", ["unheard"]),
        ];
        foreach (var (title, text, alert, machines) in tiles)
        {
            Assert.Equal([text], await _screen.ReadAsync("plant", title));
            Assert.Equal(machines, await _grafana.FiringAsync(alert));
        }

        Assert.Equal(["turning"], await _grafana.ChoicesAsync("plant", "type"));
        Assert.Equal(["well"], await _grafana.ChoicesAsync("plant", "machine", type: "turning"));
        Assert.StartsWith("Machine: well |", Assert.Single(await _screen.ReadAsync("plant", Table, type: "turning")));
        Assert.Equal(["0 (green)"], await _screen.ReadAsync("plant", "PM due", type: "turning"));

        var warning = (await SilenceAsync())!;
        bool Warns(List<string> shown) => shown.Exists(row => row.Contains(warning, StringComparison.Ordinal));
        Assert.True(Warns(await _screen.ReadAsync("plant", "Warnings")) && Warns(await _screen.ReadAsync("machine", "Warnings", "silent")));
        _worker.Set("Machines:silent:Inspection:SilentAfter", "1h").Save();
        await _worker.Process.WaitForAsync("Reloaded");
        await _plant.SendAsync("plant/silent/wear", new { value = 0.05, operatingHours = 0.05 });
        await _screen.WaitForAsync("plant", "Warnings", shown => !Warns(shown));
        Assert.False(Warns(await _screen.ReadAsync("machine", "Warnings", "silent")));
        Assert.Equal(["No warnings"], await _screen.ReadAsync("machine", "Warnings", "unheard"));
    }

    [Fact]
    public async Task Orders_are_listed_while_pending_and_lead_to_the_board_and_figures_have_their_units()
    {
        _worker.Add("due", like: "lathe").Add("bare", like: "lathe").Set("Machines:due:Wear:Unit", "mm").Set("Plant:Currency", "EUR");
        await _worker.Set("Http:PublicUrl", $"{_worker.Url}/hall-2").StartAsync();
        await _plant.WearAsync("due", 4);
        var order = await _plant.WaitForAsync("twin/due/work-order");
        var until = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(3).AddHours(9));

        await _plant.SendAsync("plant/due/work-order", new { status = "postponed", until, note = "No <b>parts</b>", by = "planner" });

        var rows = await _screen.WaitForAsync("plant", "Work orders", shown => shown[0].Contains("Postponed", StringComparison.Ordinal));
        Assert.StartsWith($"Order: {order["id"]} | Machine: due | Status: Postponed (purple) | Due: {until:ddd d MMM} 09:00 | ", Assert.Single(rows));
        Assert.EndsWith("Changed by: planner | Note: No <b>parts</b>", rows[0]);
        await Wait.UntilAsync(async () => (await _grafana.ChoicesAsync("plant", "board")).Count > 0, () => "the worker's own point");
        foreach (var dashboard in new[] { "plant", "machine" })
        {
            var link = Shipped.Panel(dashboard, "Work orders")["fieldConfig"]!["overrides"]![0]!["properties"]![0]!["value"]![0]!["url"];
            Assert.Equal($"{_worker.Url}/hall-2/#order=${{__value.text:percentencode}}", await _grafana.ShowAsync(dashboard, link));
            Assert.Equal("Saving a day (EUR)", await _grafana.ShowAsync(dashboard, Shipped.Panel(dashboard, "Saving a day")["title"], "due"));
        }

        var wear = Shipped.Panel("machine", "Wear")["title"];
        Assert.Equal(("Wear (mm)", "Wear"), (await _grafana.ShowAsync("machine", wear, "due"), await _grafana.ShowAsync("machine", wear, "bare")));

        await _plant.SendAsync("plant/due/work-order", new { status = "done" });

        await _screen.WaitForAsync("plant", "Work orders", shown => shown is ["No work orders"]);
        Assert.Contains("Status: Done (green)", Assert.Single(await _screen.ReadAsync("machine", "Work orders", "due")));
    }

    [Fact]
    public async Task A_worker_that_is_absent_has_lost_its_broker_or_has_stopped_is_shown_and_alerted_on()
    {
        Assert.Equal(["No worker has reported (red)"], await _screen.ReadAsync("plant", "Workers"));
        Assert.Equal(["–"], await _screen.ReadAsync("plant", "Failed"));
        await _worker.Add("lathe", like: "lathe").StartAsync();
        await _screen.WaitForAsync("plant", "Workers", tile => tile is ["digitaltwin: Healthy (green)"]);
        Assert.Empty(await _grafana.FiringAsync("unhealthy-worker"));

        await _broker.StopAsync();

        await _screen.WaitForAsync("plant", "Workers", tile => tile is ["digitaltwin: Unhealthy (red)"]);
        Assert.Equal(["digitaltwin"], await _grafana.FiringAsync("unhealthy-worker"));
        Assert.Equal(["Unhealthy (red)"], await _screen.ReadAsync("worker", "Health", "digitaltwin"));
        Assert.Contains("broker", (await _screen.ReadAsync("worker", "Problems", "digitaltwin"))[0]);
        await _worker.Process.KillAsync();
        Assert.Equal(["digitaltwin: Silent (red)"], await _screen.ReadAsync("plant", "Workers", later: "10d"));
        Assert.Equal(["digitaltwin"], await _grafana.FiringAsync("silent-worker", at: DateTimeOffset.UtcNow.AddDays(10)));
    }

    [Fact]
    public async Task What_leaves_the_configuration_leaves_the_dashboards_and_the_broker_and_can_come_back()
    {
        _worker.WithExamples().Add("gone", like: "lathe").Add("kept", like: "lathe");
        await _worker.StartAsync();
        await Task.WhenAll(_plant.WearAsync("gone", 6), _plant.WearAsync("kept", 1));
        await _plant.SendAsync("plant/component-age/production", new { count = 1, lotEnd = true });
        await _screen.WaitForAsync("plant", "Failed", tile => tile is ["1 (red)"]);
        await _screen.WaitForAsync("plant", "Saving a day", tile => tile is not ["–"], "kept");
        var parts = await _screen.WaitForAsync("machine", "Components", rows => rows.Count > 1, "component-age");

        var machines = _worker.Settings["Machines"]!.AsObject();
        machines.Remove("gone");
        machines["kept"]!.AsObject().Remove("Current");
        machines["component-age"]!.AsObject().Remove("Current");
        machines["component-age"]!["Components"]!.AsArray().RemoveAt(0);
        _worker.Save();

        await _screen.WaitForAsync("plant", "Failed", tile => tile is ["0 (green)"]);
        await _screen.WaitForAsync("plant", "Saving a day", tile => tile is ["–"], "kept");
        await _screen.WaitForAsync("machine", "Components", rows => rows.Count == parts.Count - 1, "component-age");
        Assert.Empty(await _grafana.FiringAsync("failed"));
        Assert.DoesNotContain(await _screen.ReadAsync("plant", Table), row => row.Contains("gone", StringComparison.Ordinal));
        Assert.DoesNotContain("gone", await _grafana.ChoicesAsync("machine", "machine"));
        await Task.WhenAll("recommendation estimate forecast".Split(' ').Select(topic => _plant.WaitForAsync($"twin/gone/{topic}", left => left.Count == 0)));
        await _worker.IdleAsync();
        Assert.Null(await RetainedAsync("gone"));

        _worker.Add("gone", like: "lathe").Save();

        await _screen.WaitForAsync("plant", "Failed", tile => tile is ["1 (red)"]);
        await Wait.UntilAsync(async () => await RetainedAsync("gone") == "corrective-maintenance", () => "the advice of the stored twin");
    }

    [Fact]
    public async Task A_machine_that_has_moved_to_another_worker_keeps_that_workers_advice()
    {
        await _worker.Add("moved", like: "lathe").Add("gone", like: "lathe").Add("kept", like: "lathe").StartAsync();
        await Task.WhenAll(_plant.WearAsync("moved", 1), _plant.WearAsync("gone", 1));
        await _worker.IdleAsync();
        await _worker.Process.StopAsync();
        await using var second = new TestWorker(_broker.Port).Add("moved", like: "lathe").WritingTo(_influx.Url).Set("Mqtt:ClientId", "second");
        await second.StartAsync();
        await _plant.WearAsync("moved", 6);
        await _screen.WaitForAsync("plant", "Failed", tile => tile is ["1 (red)"]);

        _worker.Settings["Machines"]!.AsObject().Remove("moved");
        _worker.Settings["Machines"]!.AsObject().Remove("gone");
        await _worker.StartAsync();
        await _plant.WaitForAsync("twin/gone/recommendation", left => left.Count == 0);
        await _worker.IdleAsync();

        Assert.Equal("corrective-maintenance", await RetainedAsync("moved"));
        Assert.Equal(["kept", "moved"], await _grafana.ChoicesAsync("plant", "machine"));
        Assert.Equal(["moved"], await _grafana.FiringAsync("failed"));
    }

    private async Task<string?> SilenceAsync() => (string?)(await _worker.GetAsync("/api/machines/silent"))["recommendation"]!["warnings"].Items()
        .FirstOrDefault(warning => $"{warning["code"]}" == "sensor-silent")?["message"];

    /// <summary>The action that a new subscriber is given. A broker sends what it has retained before any later message.</summary>
    private async Task<string?> RetainedAsync(string machine)
    {
        using var newcomer = await PlantClient.ConnectAsync(_broker.Port, $"twin/{machine}/+");
        await newcomer.SendAsync($"twin/{machine}/end", "{}");
        await newcomer.WaitForAsync($"twin/{machine}/end");
        return (string?)newcomer.Received($"twin/{machine}/recommendation").LastOrDefault()?["action"];
    }

    /// <summary>No input makes a twin fail, so the worker is started on a store in which one has.</summary>
    private async Task FailTwinAsync(string machine, string fault)
    {
        await _worker.IdleAsync();
        await _worker.Process.StopAsync();
        using (var store = Store.Open(new() { Directory = _worker.StoreFolder }))
        {
            var saved = store.Twins.Read(machine)!;
            var ledger = JsonSerializer.Deserialize<TwinLedger>(saved.Ledger, Json.State)!;
            ledger.Summary = ledger.Summary! with { Fault = fault };
            store.Twins.Write(machine, saved with { Ledger = JsonSerializer.SerializeToUtf8Bytes(ledger, Json.State) });
        }

        await _worker.StartAsync();
    }
}
