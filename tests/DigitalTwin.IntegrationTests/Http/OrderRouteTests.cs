using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsvHelper;
using DigitalTwin.IntegrationTests.Deployment;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Http;

public sealed class OrderRouteTests : IAsyncLifetime
{
    private const string Machine = "=press; 100%, \"é\" 機械";

    private Mosquitto _broker = null!;
    private TestWorker _worker = null!;
    private WebClient _mes = null!;

    public async ValueTask InitializeAsync()
    {
        _broker = await Needs.MosquittoAsync();
        _worker = new TestWorker(_broker.Port, "lathe").Add(Machine, like: "lathe").WithLogins();
        _mes = new WebClient(_worker.Url, Logins.Token);
        await _worker.Set("Plant", new { TimeZone = "Asia/Tokyo", Currency = "JPY" }).StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _mes?.Dispose();
        foreach (var each in new IAsyncDisposable?[] { _worker, _broker }.OfType<IAsyncDisposable>())
        {
            await each.DisposeAsync();
        }
    }

    [Fact]
    public async Task A_program_is_told_why_it_is_refused_and_a_postponement_costs_what_was_quoted()
    {
        var (id, until) = (await OpenOrderAsync("lathe"), $"{DateTime.UtcNow.AddHours(2):s}Z");
        (string Path, object? Payload, int Status, string Cause)[] cases =
        [
            ("/api/machines/mill/wear", 1, 404, "There is no machine"),
            ("/api/machines/lathe/waer", 1, 400, "Did you mean wear?"),
            ("/api/machines/lathe/wear", new { value = "high" }, 400, "value"),
            ("/api/machines/lathe/demand", new { demand = 1 }, 400, "takes no demand"),
            ("/api/machines/lathe/withdraw", new { target = "never sent" }, 400, "unknown"),
            ("/api/machines/lathe/work-order", new { order = "none", status = "done" }, 400, id),
            ("/api/work-orders", 1, 405, "takes only GET, HEAD"),
            ("/api/work-orders?status=closed", null, 400, "dismissed"),
            ("/api/work-orders.csv?closed=all", null, 400, "closed must be"),
            ("/api/work-orders/none", null, 404, "There is no work order"),
            ($"/api/work-orders/{id}/postponement", null, 400, "until"),
            ($"/api/work-orders/{id}/postponement?until=soon", null, 400, "soon"),
            ($"/api/work-orders/{id}/postponement?until=2020-01-01T00:00Z", null, 400, "has passed"),
        ];
        foreach (var (path, payload, status, cause) in cases)
        {
            var reply = await (payload is null ? _mes.GetAsync(path) : _mes.PostAsync(path, payload));
            Assert.Equal((path, (HttpStatusCode)status), (path, reply.Status));
            Assert.Contains(cause, (string)reply.Json["error"]!);
        }

        var quote = (await _mes.GetAsync($"/api/work-orders/{id}/postponement?until={until}")).Json;
        await _mes.TellAsync("lathe", "work-order", new { order = id, status = "postponed", until, note = "No parts" });

        var orders = (await _mes.GetAsync("/api/work-orders?status=open,postponed&machine=LATHE")).Json;
        var order = Assert.Single(orders.Items());
        Assert.True((double)quote["cost"]! > 0);
        Assert.Equal(((double)quote["cost"]!, "JPY", "mes"), ((double)order["postponementCost"]!, $"{quote["currency"]}", $"{order["changedBy"]}"));
        Assert.Equal("[]", (await _mes.GetAsync("/api/work-orders?status=done")).Text);
        var log = (await _mes.GetAsync("/api/machines/lathe/log")).Json;
        Snapshot.Check("http-order-fields",
        [
            .. Snapshot.Shape(orders, "/api/work-orders "),
            .. Snapshot.Shape(quote, "/api/work-orders/{id}/postponement "),
            .. Snapshot.Shape(log, "/api/machines/{id}/log ").Where(field => !field.Contains(".fields.", StringComparison.Ordinal)),
            .. Snapshot.Shape((await _mes.PostAsync("/api/machines/lathe/wear", 4.1)).Json, "POST /api/machines/{id}/{kind} "),
            .. (await SheetAsync())[0].Keys.Select(column => $"/api/work-orders.csv {column}"),
        ]);
    }

    [Fact]
    public async Task A_calendar_follows_an_order_as_one_entry_and_notes_stay_text_there_and_in_the_spreadsheet()
    {
        var note = $"=1+1;@SUM(A1)\t-2, \"quoted\" C:\\new\\;\r\nEND:VEVENT\r\nBEGIN:VEVENT\rUID:forged\n+3 {string.Concat(Enumerable.Repeat("é🔧", 60))}";
        Assert.Empty(await CalendarAsync());
        var id = await OpenOrderAsync(Machine);
        var opened = Assert.Single(await CalendarAsync());
        var until = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(3).AddHours(20));

        await _mes.TellAsync(Machine, "work-order", new { order = id, status = "postponed", until, note });

        var moved = Assert.Single(await CalendarAsync());
        Assert.Equal((until, Machine), ((DateTimeOffset)moved["start"]!, (string)moved["location"]!));
        Assert.Equal($"{Machine}: preventive maintenance (postponed)", (string)moved["summary"]!);
        Assert.Contains(note.ReplaceLineEndings("\n").Replace('\t', ' '), (string)moved["description"]!);
        Assert.Equal($"{_worker.Url}/#order={id}", (string)moved["url"]!);
        var row = Assert.Single(await SheetAsync());
        Assert.Equal((id, $"'{Machine}", note), (row["id"], row["machine"], row["note"].Replace("'", "", StringComparison.Ordinal)));
        Assert.Equal(($"{until:s}Z", $"{until.AddDays(1):yyyy-MM-dd} 05:00:00"), (row["dueAt"], row["dueLocal"]));
        Assert.All(row.Values.SelectMany(cell => Regex.Split(cell, "[;\t\r\n]")), part => Assert.DoesNotMatch("^[ \"]*[-=+@]", part));

        await _mes.TellAsync(Machine, "work-order", new { order = id, status = "dismissed", note = "Sold" });

        JsonNode[] versions = [opened, moved, Assert.Single(await CalendarAsync())];
        Assert.Single(versions.Select(entry => (string)entry["uid"]!).Distinct());
        Assert.Equal(["TENTATIVE", "CONFIRMED", "CANCELLED"], versions.Select(entry => (string)entry["status"]!));
        Assert.All(versions.Zip(versions.Skip(1)), pair => Assert.True((int)pair.First["sequence"]! < (int)pair.Second["sequence"]!));
    }

    private async Task<string> OpenOrderAsync(string machine)
    {
        foreach (var step in Enumerable.Range(0, 5))
        {
            await _mes.TellAsync(machine, "wear", new { value = step, operatingHours = step });
        }

        await _worker.IdleAsync();
        return (string)Assert.Single((await _mes.GetAsync("/api/work-orders?status=open")).Json.Items())["id"]!;
    }

    private async Task<List<JsonNode>> CalendarAsync()
    {
        using var folder = new TemporaryFolder();
        var feed = await _mes.GetAsync("/api/work-orders.ics");
        Assert.Contains("text/calendar", feed.Headers);
        var read = await ChildProcess.RunAsync("node", Path.Combine(Needs.NodeScripts(), "read-calendar.js"), folder.Write("feed.ics", feed.Text));
        return [.. JsonNode.Parse(read).Items()];
    }

    private async Task<List<Dictionary<string, string>>> SheetAsync()
    {
        var text = (await _mes.GetAsync("/api/work-orders.csv")).Text;
        Assert.Equal('\uFEFF', text[0]);
        using var csv = new CsvReader(new StringReader(text[1..]), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>().Select(row => row.ToDictionary(cell => cell.Key, cell => $"{cell.Value}"))];
    }
}
