using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Pipeline;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Board;

/// <summary>
/// All that is shown of one machine. It is worked out on request from copies in the store, so the engine neither waits for it nor
/// pays for it.
/// </summary>
internal sealed class MachinePages(Store store, Summaries summaries, MachineRecords records, ILogger<MachinePages> log) : IDisposable
{
    private const int MostRemembered = 64;

    /// <summary>One at a time, so that any number of open boards take at most one core.</summary>
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<(string Machine, long Revision, long Epoch), WearCharts?> _remembered = [];

    /// <summary>The summary, and the three retained messages as they were published.</summary>
    public JsonObject Latest(Machine machine)
    {
        var page = Json.Merge(summaries.Of(machine));
        foreach (var topic in new[] { "recommendation", "estimate", "forecast" })
        {
            if (store.MqttOutbox.Latest($"{machine.Id}/{topic}") is { } payload)
            {
                page[topic] = JsonNode.Parse(payload);
            }
        }

        // A forecast stays retained when later advice has none.
        if ((long?)page["forecast"]?["epoch"] < (long?)page["recommendation"]?["epoch"])
        {
            page.Remove("forecast");
        }

        return page;
    }

    public async Task<JsonObject> WithChartsAsync(Machine machine, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var page = Latest(machine);
            var unit = machine.Options.TimeUnit.Hours();
            var trail = Trail.InHindsight(store.Trails.Read(machine.Id).ConvertAll(point => JsonSerializer.Deserialize<TrailPoint>(point, Json.State)!));
            var readings = trail.Where(point => point.Wear is not null)
                .Select(point => new { RunningTime = point.Hours / unit, point.Reading, point.Wear, point.PmThreshold });
            var marks = trail.SelectMany(point => point.Marks ?? [])
                .Select(mark => new { Time = mark.Time.UtcDateTime, RunningTime = mark.Hours / unit, mark.Kind, mark.Text });
            var history = new { Trail = readings, Marks = marks };
            return Json.Merge(page, history, page["estimate"] is JsonObject estimate ? Charts(machine, estimate) : null);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private WearCharts? Charts(Machine machine, JsonObject estimate)
    {
        var key = (machine.Id, machine.Revision, (long)estimate["epoch"]!);
        if (!_remembered.TryGetValue(key, out var charts) && machine.Options is WearMachineOptions or WearCycleOptions && Copy(machine) is { } twin)
        {
            if (_remembered.Count == MostRemembered)
            {
                _remembered.Clear();
            }

            try
            {
                charts = WearCharts.Of(twin, records.Peers(machine), estimate);
            }
            catch (Exception failure) when (failure is not StoreException)
            {
                // The advice is still worth showing without them.
                log.ChartsFailed(failure, machine.Id);
            }

            _remembered[key] = charts;
        }

        return charts;
    }

    private Twin? Copy(Machine machine) => store.Twins.Read(machine.Id) is { } saved ? Twin.Load(machine, saved.State) : null;
}
