using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DigitalTwin.Core.Policies;
using DigitalTwin.IntegrationTests.Board;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Deployment;

public class DashboardQueryTests
{
    [Fact]
    public async Task Every_panel_variable_and_alert_finds_what_the_worker_wrote()
    {
        await using var broker = await Needs.MosquittoAsync();
        await using var influx = await Needs.InfluxAsync();
        await using var worker = new TestWorker(broker.Port).WithExamples().WritingTo(influx.Url);
        Array.ForEach([.. Plants.AwkwardIds, "broken", "mended", "monthly", "silent"], id => worker.Add(id, like: "lathe"));
        worker.Set("Crews:fitters:Size", 1).Set("Machines:monthly:Maintenance:Crew", "fitters");
        await worker.Set("Machines:silent:Inspection:SilentAfter", "1s").StartAsync();
        await FillAsync(worker, broker, influx);
        var grafana = new Grafana(influx);
        var machines = (await worker.GetAsync("/api/machines")).Items().ToDictionary(machine => $"{machine["machine"]}");

        await EveryQueryHasRowsAsync(grafana, "plant", [null]);
        await EveryQueryHasRowsAsync(grafana, "machine", [.. machines.Keys]);
        await EveryQueryHasRowsAsync(grafana, "worker", ["digitaltwin"]);

        await EveryPanelShowsValuesAsync(influx);

        // The latest advice is there even when the time range holds none.
        var table = await grafana.PanelAsync("plant", "Machines, the most urgent first", range: "time > now() + 1h");
        Assert.Equal(
            machines.Select(machine => $"{machine.Key}: {machine.Value["reason"]}").Order(),
            table.Select(row => $"{row["machine"]}: {row["Why"]}").Order());
        var totals = (await worker.GetAsync("/api/board"))["totals"]!;
        (string Title, string Field)[] tiles =
            [("Failed", "failed"), ("PM due", "maintenanceDue"), ("Forecast cost a day", "costPerDay"), ("Saving a day", "savingPerDay")];
        foreach (var (title, field) in tiles)
        {
            Assert.Equal((double)totals[field]!, (double)Assert.Single(await grafana.PanelAsync("plant", title))["sum"]!, tolerance: 1e-6);
        }

        foreach (var (id, machine) in machines)
        {
            Assert.Equal(id, $"{Assert.Single(await grafana.PanelAsync("plant", "Machines, the most urgent first", id))["machine"]}");
            var plan = (await worker.GetAsync($"/api/board/machine?id={Uri.EscapeDataString(id)}"))["recommendation"]!["plan"].Items().Take(24);
            Assert.Equal(
                plan.Select(step => ($"{step["work"]} {step["item"]}", (double?)step["quantity"])),
                (await grafana.PanelAsync("machine", "The plan", id)).Select(row => ($"{row["Work"]} {row["Item"]}", (double?)row["Quantity"])));
        }

        IEnumerable<string> With(int urgency) =>
            machines.Where(machine => (int)machine.Value["urgency"]! == urgency)
                .Select(machine => machine.Key)
                .Order(StringComparer.Ordinal);
        Assert.Equal(With(4), await grafana.FiringAsync("failed"));
        Assert.Equal(With(3), await grafana.FiringAsync("pm-due"));
        Assert.True(With(4).Contains("broken") && With(3).Contains("monthly") && With(0).Contains("mended"));
        Assert.Equal(["silent"], await grafana.FiringAsync("silent-sensor"));
        Assert.Equal(["digitaltwin"], await grafana.FiringAsync("silent-worker", at: DateTimeOffset.UtcNow.AddMinutes(10)));
        var lastWritten = (long)(await influx.QueryAsync("SELECT last(messages) FROM worker"))[0]["time"]!;
        Assert.Empty(await grafana.FiringAsync("silent-worker", at: DateTimeOffset.UnixEpoch.AddTicks(lastWritten / 100 + 10)));
    }

    private static async Task FillAsync(TestWorker worker, Mosquitto broker, Influx influx)
    {
        // Rates need two of the worker's own points, with decisions between them.
        await Wait.UntilAsync(async () => await influx.CountAsync("worker", "messages") > 0, () => "the worker's first point");
        using var plant = await PlantClient.ConnectAsync(broker.Port);
        await Task.WhenAll([
            .. Plants.AwkwardIds.Select(id => plant.WearAsync(id, 1)),
            plant.WearAsync("broken", 6), plant.WearAsync("mended", 6), plant.WearAsync("silent", 0.04),
            plant.WearAsync("monthly", 4, DateTimeOffset.UtcNow.AddDays(-30))]);
        await plant.SendAsync("plant/mended/maintenance", new { kind = "corrective" });
        await plant.SendAsync(Enumerable.Range(1, 4).SelectMany(lot => new (string, object)[]
        {
            ("plant/mended/production", new { count = 1, product = lot % 2 == 0 ? "steel" : "brass", lotEnd = true, operatingHours = 6 + 0.1 * lot }),
            ("plant/mended/wear", new { value = 0.1 * lot + 0.03 * (lot % 2), operatingHours = 6 + 0.1 * lot }),
        }));
        await worker.SimulateExamplesAsync();
        await plant.WaitForAsync("twin/silent/recommendation", advice => $"{advice["warnings"]}".Contains("sensor-silent", StringComparison.Ordinal));
        worker.Set("Machines:broken:Misspelt", 1).Save();
        await Wait.UntilAsync(
            async () => (await influx.QueryAsync("SELECT problems FROM worker WHERE problems =~ /Misspelt/")).Count > 0,
            () => "the worker's problem");
        await worker.IdleAsync();
    }

    /// <summary>
    /// A field that does not exist gives a column of nulls and no error, so every column must have a value for some choice of the
    /// variable.
    /// </summary>
    private static async Task EveryQueryHasRowsAsync(Grafana grafana, string name, string?[] choices)
    {
        async Task<List<string>> ColumnsAsync(JsonNode target)
        {
            var cells = (await Task.WhenAll(choices.Select(chosen => grafana.RunAsync(target["query"], chosen))))
                .SelectMany(rows => rows)
                .SelectMany(row => row)
                .ToLookup(cell => cell.Key);
            Assert.True(cells.Count > 1, $"No rows from {target["query"]}");
            Assert.All(cells, column => Assert.True(column.Any(cell => cell.Value is not null), $"No {column.Key} from {target["query"]}"));
            return [.. cells.Select(column => column.Key == "time" ? "Time" : column.Key)];
        }

        var dashboard = Shipped.Dashboard(name);
        var offered = await grafana.ChoicesAsync(name, name == "worker" ? "worker" : "machine");
        Assert.NotEmpty(offered);
        Assert.Subset(offered.ToHashSet(), choices.OfType<string>().ToHashSet());
        await Task.WhenAll(dashboard["annotations"]!["list"].Items().Select(annotation => ColumnsAsync(annotation["target"]!)));
        foreach (var panel in dashboard.Panels())
        {
            var columns = (await Task.WhenAll(panel["targets"].Items().Select(ColumnsAsync))).SelectMany(each => each).ToList();
            AssertNamesOnly(columns, panel);
        }
    }

    /// <summary>After its transformations, each panel must still show something for the machine of some policy.</summary>
    private static async Task EveryPanelShowsValuesAsync(Influx influx)
    {
        await using var screen = new Screen(influx);
        (string Name, string?[] Choices)[] dashboards =
            [("plant", [null]), ("worker", ["digitaltwin"]), ("machine", ["silent", .. PolicyCatalog.All.Select(policy => policy.Name)])];
        foreach (var (name, choices) in dashboards)
        {
            foreach (var panel in Shipped.Dashboard(name).Panels())
            {
                List<string> shown = [];
                foreach (var chosen in choices)
                {
                    shown.AddRange(await screen.ReadAsync(name, $"{panel["title"]}", chosen));
                }

                var nothing = $"{panel["fieldConfig"]!["defaults"]!["noValue"] ?? "No data"}";
                Assert.True(shown.Exists(line => !line.StartsWith(nothing, StringComparison.Ordinal)), $"{name}, {panel["title"]} shows nothing.");
                Assert.DoesNotContain(shown, line => Regex.IsMatch(line, @"NaN|undefined|\[object|cost_breakdown"));
            }
        }
    }

    /// <summary>Grafana passes over a transformation or an override of a column that is not there, without a word.</summary>
    private static void AssertNamesOnly(List<string> columns, JsonNode panel)
    {
        foreach (var step in panel["transformations"].Items())
        {
            var options = step["options"]!;
            var renamed = options["renameByName"]?.AsObject() ?? [];
            var named = options.AsObject().Where(option => option.Key.EndsWith("ByName", StringComparison.Ordinal))
                .SelectMany(option => option.Value!.AsObject())
                .Select(pair => pair.Key)
                .Concat(options["sort"].Items().Concat(options["filters"].Items()).Select(each => $"{each["field"] ?? each["fieldName"]}"));
            Assert.All(named, column => Assert.Contains(column, columns));
            columns = $"{step["id"]}" == "reduce" ? ["Field", "Max"] : columns.ConvertAll(column => (string?)renamed[column] ?? column);
        }

        foreach (var change in panel["fieldConfig"]!["overrides"].Items())
        {
            Assert.Contains($"{change["matcher"]!["options"]}", columns);
            Assert.All(
                change["properties"].Items().Where(property => $"{property["id"]}" == "custom.fillBelowTo"),
                property => Assert.Contains($"{property["value"]}", columns));
        }

        Assert.Contains(columns, column => Regex.IsMatch(column, $"{panel["options"]!["reduceOptions"]?["fields"]}".Trim('/')));
    }
}
