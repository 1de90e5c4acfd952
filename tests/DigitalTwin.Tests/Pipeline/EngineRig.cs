using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Hosting;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Tests.Pipeline;

/// <summary>The worker's engine and store, with no broker: events are put straight into the journal.</summary>
internal sealed class EngineRig : IAsyncDisposable
{
    /// <summary>When every event is received.</summary>
    public static readonly DateTimeOffset Now = WearStream.Start.AddDays(1);

    private readonly WorkerHost _host;

    public EngineRig(params Machine[] machines) => _host = new(
        PlantLoader.Load(Repository.File("appsettings.json")) with
        {
            Machines = machines,
            Storage = new() { Directory = Folder.Path },
            Influx = new() { Url = "http://127.0.0.1:1" },
            Logging = [KeyValuePair.Create("Logging:LogLevel:Default", (string?)"None")],
        },
        isQuiet: true);

    /// <summary>Where the store is created, or found, at first use.</summary>
    public TemporaryFolder Folder { get; } = new();

    public Store Store => _host.Get<Store>();

    public T Get<T>()
        where T : notnull => _host.Get<T>();

    public JsonNode Latest(string topic) => JsonNode.Parse(Store.MqttOutbox.Latest(topic))!;

    public void Append(IEnumerable<(string Machine, PlantEvent Event)> events) => Store.Database.Write(() =>
        Store.Journal.Append(events.Select(each => new MachineEvent(each.Machine, "test", each.Event with { Received = Now }))));

    public async Task RunAsync(IEnumerable<(string Machine, PlantEvent Event)> events)
    {
        Append(events);
        var engine = _host.Get<TwinEngine>();
        using var stop = new CancellationTokenSource();
        engine.Recover();
        var running = Task.Run(() => engine.RunAsync(stop.Token));
        await Wait.UntilAsync(() => running.IsCompleted || Store.Marks.Processed == Store.Journal.Last, () => "the journal to be done");
        await stop.CancelAsync();
        await running;
    }

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        Folder.Dispose();
    }
}
