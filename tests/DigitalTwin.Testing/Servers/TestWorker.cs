using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalTwin.Testing.Servers;

/// <summary>The real program in a process of its own, with its own configuration file and store.</summary>
internal sealed class TestWorker : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly HttpClient _http = new();
    private ChildProcess? _process;

    /// <param name="machines">Machines of the reference plant.</param>
    public TestWorker(int brokerPort, params string[] machines)
    {
        Set("Mqtt", new { Host = "127.0.0.1", Port = brokerPort }).Set("Http:Url", Url);
        Array.ForEach(machines, machine => Add(machine, like: machine));
    }

    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "digitaltwin.dll");

    /// <summary>The build to run, if it is not this one.</summary>
    public string Executable { get; init; } = Program;

    public JsonObject Settings { get; } = [];

    public string Url { get; } = $"http://127.0.0.1:{Ports.Next()}";

    public string ConfigFile => _folder.File("appsettings.json");

    public string StoreFolder => _folder.File("data");

    public ChildProcess Process => _process!;

    public static JsonNode ReferenceMachine(string id) => JsonNode.Parse(File.ReadAllText(Reference.Plant))!["Machines"]![id]!;

    public TestWorker Add(string id, string like) => Set($"Machines:{id}", ReferenceMachine(like));

    public TestWorker WritingTo(string influxUrl) => Set("Influx", new { Url = influxUrl, Version = 1 });

    /// <summary>Sets a key such as <c>Machines:lathe:Wear:Scale</c>. A running worker sees it after <see cref="Save"/>.</summary>
    public TestWorker Set(string key, object? value)
    {
        var path = key.Split(':');
        var parent = path[..^1].Aggregate<string, JsonNode>(Settings, (section, name) => section[name] ??= new JsonObject());
        parent[path[^1]] = JsonSerializer.SerializeToNode(value);
        return this;
    }

    public string Save() => _folder.Write("appsettings.json", Settings.ToJsonString());

    /// <param name="shellSetup">Shell commands to run before the program, in its process.</param>
    public async Task<ChildProcess> LaunchAsync(string? shellSetup = null)
    {
        await (_process?.DisposeAsync() ?? ValueTask.CompletedTask);
        string[] arguments = [Executable, "run", "--config", Save()];
        return _process = shellSetup is null ? new("dotnet", arguments) : new("sh", ["-c", $"{shellSetup}; exec dotnet \"$@\"", "sh", .. arguments]);
    }

    /// <summary>Launches the worker and waits until it is subscribed.</summary>
    public async Task StartAsync(string? shellSetup = null) => await (await LaunchAsync(shellSetup)).WaitForAsync("Connected to the broker");

    /// <summary>Stops the worker in good order, and starts it again.</summary>
    public async Task StopAndStartAsync(Func<Task>? meanwhile = null)
    {
        await Process.StopAsync();
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await StartAsync();
    }

    /// <summary>Cuts the worker's link, and waits until it is subscribed again.</summary>
    public Task ReconnectAsync(CuttableLink link)
    {
        int Connections() => Process.Output.AsSpan().Count("Connected to the broker");

        var before = Connections();
        link.Cut();
        return Wait.UntilAsync(() => Connections() > before, () => $"a new connection in:\n{Process.Output}");
    }

    /// <summary>What <c>check</c> says of one part with the present settings, which must pass or fail as given, and the command with it.</summary>
    public async Task<string> CheckAsync(string part, bool isOk)
    {
        Save();
        var result = await CommandAsync("check", "--json");
        var finding = JsonNode.Parse(result.Output)!["checks"]!.AsArray().Single(check => (string?)check!["name"] == part)!;
        return (bool)finding["ok"]! == isOk && (result.ExitCode == 0) == isOk
            ? (string)finding["detail"]!
            : throw new InvalidOperationException($"The check was to {(isOk ? "pass" : "fail")}: {result.Output}");
    }

    /// <summary>Another command, on this worker's configuration.</summary>
    public Task<CliResult> CommandAsync(params string[] arguments) => Cli.RunAsync([.. arguments, "--config", File.Exists(ConfigFile) ? ConfigFile : Save()]);

    /// <summary>The health report with its HTTP <c>status</c>, once it meets the condition.</summary>
    public async Task<JsonNode> HealthAsync(Func<JsonNode, bool> condition)
    {
        JsonNode? report = null;
        await Wait.UntilAsync(
            async () =>
            {
                using var response = await _http.GetAsync($"{Url}/healthz");
                report = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
                report["status"] = (int)response.StatusCode;
                return condition(report);
            },
            () => $"other health than {report}, with the log:\n{Process.Output}");
        return report!;
    }

    public Task<JsonNode> ProblemAsync(string part, string text) =>
        HealthAsync(report => (int)report["status"]! == 503 && $"{report["problems"]![part]}".Contains(text, StringComparison.Ordinal));

    /// <summary>Waits until the worker is healthy and has nothing queued.</summary>
    public Task<JsonNode> IdleAsync() => HealthAsync(report =>
        (int)report["status"]! == 200 && report["queues"]!.AsObject().All(queue => queue.Key is "storeBytes" or "setAside" || (long)queue.Value! == 0));

    public async ValueTask DisposeAsync()
    {
        await (_process?.DisposeAsync() ?? ValueTask.CompletedTask);
        _http.Dispose();
        _folder.Dispose();
    }
}
