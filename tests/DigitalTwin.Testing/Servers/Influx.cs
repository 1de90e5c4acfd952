using System.Text.Json.Nodes;
using DotNet.Testcontainers.Builders;

namespace DigitalTwin.Testing.Servers;

/// <summary>InfluxDB 1, which takes the same writes and the same InfluxQL as the later versions.</summary>
internal sealed class Influx(bool needsLogin = false) : Server(isLocal: false)
{
    public const string Database = "digitaltwin";
    public const string User = "twin";
    public const string Password = "pass word&more";

    private readonly HttpClient _http = new();

    public string Url => $"http://127.0.0.1:{Port}";

    public static async Task<Influx> RunAsync(bool needsLogin = false, bool hasDatabase = true)
    {
        var influx = new Influx(needsLogin);
        await influx.StartAsync();
        await (needsLogin ? influx.QueryAsync($"CREATE USER {User} WITH PASSWORD '{Password}' WITH ALL PRIVILEGES") : Task.CompletedTask);
        await (hasDatabase ? influx.QueryAsync($"CREATE DATABASE {Database}") : Task.CompletedTask);
        return influx;
    }

    /// <summary>The rows of every series, each with its tags. Times are in nanoseconds. A query in error throws, though the server answers 200.</summary>
    public async Task<List<JsonObject>> QueryAsync(string query)
    {
        using var form = new FormUrlEncodedContent([new("q", query)]);
        using var response = await _http.PostAsync($"{Url}/query?db={Database}&epoch=ns&u={User}&p={Uri.EscapeDataString(Password)}", form);
        var answer = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        var results = answer["results"]?.AsArray() ?? [];
        if ((answer["error"] ?? results.Select(result => result!["error"]).FirstOrDefault(error => error is not null)) is { } error)
        {
            throw new InvalidOperationException($"{query}: {error}");
        }

        return
        [
            .. from result in results
               from series in result!["series"]?.AsArray() ?? []
               from row in series!["values"]?.AsArray() ?? []
               let cells = series["columns"]!.AsArray().Zip(row!.AsArray(), (name, value) => KeyValuePair.Create((string)name!, value))
               let fields = cells.Concat(series["tags"]?.AsObject() ?? []).DistinctBy(cell => cell.Key)
               select new JsonObject(fields.Select(cell => KeyValuePair.Create(cell.Key, cell.Value?.DeepClone()))),
        ];
    }

    public async Task<long> CountAsync(string measurement, string field) =>
        (await QueryAsync($"SELECT count(\"{field}\") FROM \"{measurement}\"")).Sum(row => (long)row["count"]!);

    public async Task WaitForCountAsync(string measurement, string field, long count)
    {
        long found = 0;
        await Wait.UntilAsync(async () => (found = await CountAsync(measurement, field)) == count, () => $"{count} points of {measurement}; there are {found}");
    }

    public async Task WriteAsync(string lines)
    {
        using var body = new StringContent(lines);
        (await _http.PostAsync($"{Url}/write?db={Database}", body)).EnsureSuccessStatusCode().Dispose();
    }

    public override ValueTask DisposeAsync()
    {
        _http.Dispose();
        return base.DisposeAsync();
    }

    protected override ContainerBuilder Container() => Container("influxdb:1.8.10", 8086)
        .WithEnvironment("INFLUXDB_REPORTING_DISABLED", "true")
        .WithEnvironment("INFLUXDB_HTTP_AUTH_ENABLED", needsLogin ? "true" : "false");

    protected override ChildProcess LocalProcess() => new("influxd", ["-config", Folder.Write("influxdb.conf", $"""
        reporting-enabled = false
        reporting-disabled = true
        bind-address = "127.0.0.1:{Ports.Next()}"
        [meta]
        dir = '{Folder.File("meta")}'
        [data]
        dir = '{Folder.File("data")}'
        wal-dir = '{Folder.File("wal")}'
        query-log-enabled = false
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:{Port}"
        log-enabled = false
        auth-enabled = {(needsLogin ? "true" : "false")}
        """)]);

    protected override async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await _http.GetAsync($"{Url}/ping");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
