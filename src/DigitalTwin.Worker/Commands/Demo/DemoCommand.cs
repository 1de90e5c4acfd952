using System.CommandLine;
using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Hosting;

namespace DigitalTwin.Worker.Commands.Demo;

internal sealed class DemoCommand(CommonOptions common, Terminal terminal)
{
    private static readonly TimeSpan JsonDuration = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(2);

    /// <summary>How long past its duration a demo waits for each machine's first advice, which a slow computer may not have yet.</summary>
    private static readonly TimeSpan FirstAdviceGrace = TimeSpan.FromSeconds(30);

    /// <summary>The examples' costs are in euros, but each leaves the plant's own section to whoever starts from it.</summary>
    private static readonly KeyValuePair<string, string?> ExampleCurrency = new("Plant:Currency", "EUR");

    private readonly DurationOption _duration = new("--duration", "Stop after this long. By default it runs until Ctrl+C, or 5s with --json");
    private readonly DurationOption _interval = new("--interval", "The pause between a machine's inspections; 2s by default");

    private readonly Option<int> _seed =
        new("--seed") { Description = "Seeds the simulated machines", HelpName = "NUMBER", DefaultValueFactory = _ => 1 };

    private readonly Option<bool> _plantOnly =
        new("--plant-only") { Description = "Run only the simulated machines, against the configured broker and a worker that runs there" };

    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var demo = new DemoCommand(common, terminal);
        var command = new ExampleCommand(
            "demo",
            "Run the worker, a broker and a simulated plant that obeys it, in fast time. With --config, the machines are that file's.",
            "demo",
            "demo --config appsettings.json --duration 30s") { demo._duration, demo._interval, demo._seed, demo._plantOnly };
        command.SetAction(demo.RunAsync);
        return command;
    }

    /// <summary>Simulated data must not reach the broker, the store or the database of a real plant.</summary>
    private static PlantConfiguration Isolated(PlantConfiguration plant, string folder) => plant with
    {
        Path = null,
        Mqtt = new MqttOptions
        {
            Port = FreePort.Find(plant.Mqtt.Host is null ? plant.Mqtt.PortOrDefault : 0),
            InputPrefix = plant.Mqtt.InputPrefix,
            OutputPrefix = plant.Mqtt.OutputPrefix,
        },
        // The examples are run without a file, and only then does a database that the environment names get their points.
        Influx = plant.Path is null ? plant.Influx : new(),
        Storage = plant.Storage with { Directory = folder },
        Http = plant.Http with
        {
            Url = plant.Http.Url == HttpOptions.DefaultUrl ? HttpOptions.LoopbackUrl(FreePort.Find(HttpOptions.DefaultPort)) : plant.Http.Url,
            WelcomesVisitors = true,
        },
        Sources = [],
    };

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var plant = parsed.GetResult(common.Config) is { Implicit: false }
            ? common.Load(parsed)
            : PlantLoader.Load(
                DemoCrew.AddTo([.. ShippedFiles.Examples.SelectMany(example => SettingsFile.Parse(example, "An example")), ExampleCurrency]), path: null);
        if (plant.Machines.Count == 0)
        {
            throw new InputException("The demo needs at least one machine under Machines.");
        }

        if (parsed.GetValue(_plantOnly))
        {
            var machines = Phrases.Count(plant.Machines.Count, "simulated machine");
            terminal.Error.WriteLine($"Sending the messages of {machines} to the broker at {plant.Mqtt}.");
            await SimulateAsync(plant, parsed, stop);
            return;
        }

        var folder = Directory.CreateTempSubdirectory("digitaltwin-demo-");
        try
        {
            await RunWithWorkerAsync(Isolated(plant, folder.FullName), parsed, stop);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task RunWithWorkerAsync(PlantConfiguration plant, ParseResult parsed, CancellationToken stop)
    {
        await using var worker = new WorkerHost(plant, isQuiet: true);
        await worker.StartAsync(CancellationToken.None);
        try
        {
            (parsed.GetValue(common.Json) ? terminal.Error : terminal.Output).WriteLine(
                $"A simulated plant is running in fast time. The board is at {worker.BoardUrl}, "
                + $"and the broker at {plant.Mqtt}. Ctrl+C stops it.");
            await SimulateAsync(plant, parsed, stop);
        }
        finally
        {
            await worker.WaitForStopAsync(new CancellationToken(canceled: true));
        }
    }

    private async Task SimulateAsync(PlantConfiguration plant, ParseResult parsed, CancellationToken stop)
    {
        var isJson = parsed.GetValue(common.Json);
        var report = new DemoReport(terminal, plant.Machines.Count, isJson, TimeProvider.System);
        var interval = parsed.GetValue(_interval) ?? UsualInterval;
        var duration = parsed.GetValue(_duration) ?? (isJson ? JsonDuration : Timeout.InfiniteTimeSpan);
        var simulated = new SimulatedPlant(plant.Mqtt, plant.Machines, parsed.GetValue(_seed), interval, TimeProvider.System)
        {
            // The other machines do their maintenance within seconds, which would leave a visitor no job to try the buttons on.
            OnWaiting = isJson || parsed.GetValue(_plantOnly) || parsed.GetResult(common.Config) is { Implicit: false } ? null : report.Waiting,
        };
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var running = simulated.RunAsync(report.Add, terminal.Error.WriteLine, end.Token);

        // The plant ends by itself only if it fails.
        await Task.WhenAny(running, Task.Delay(duration, TimeProvider.System, end.Token));
        if (!parsed.GetValue(_plantOnly))
        {
            await Task.WhenAny(running, report.AllAdvised, Task.Delay(FirstAdviceGrace, TimeProvider.System, end.Token));
        }

        await end.CancelAsync();
        try
        {
            await running;
        }
        catch (Exception ended) when (ended is OperationCanceledException or DeliveryException)
        {
            report.Finish();
        }
    }
}
