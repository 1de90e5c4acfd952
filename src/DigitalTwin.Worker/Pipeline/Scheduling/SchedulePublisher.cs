using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Worker.Configuration;
using Polly;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>Puts a schedule into the outboxes, and keeps the latest for any thread. Its retained message is also how it outlasts a restart.</summary>
internal sealed class SchedulePublisher(LiveConfiguration configuration, Store store, Retry retry, StageSignals signals)
{
    public const string Topic = "schedule";

    private readonly ResiliencePipeline _storing = retry.For(Part.Storage);
    private readonly bool _writesPoints = configuration.Current.Influx.Url is not null;
    private volatile PlantSchedule? _latest =
        store.MqttOutbox.Latest(Topic) is { } saved ? JsonSerializer.Deserialize<PlantSchedule>(saved, Json.Output) : null;

    /// <summary>Null in a plant with no crews or lines, and until the first is made.</summary>
    public PlantSchedule? Latest => _latest;

    /// <param name="schedule">Null clears the last one.</param>
    public async Task PublishAsync(PlantSchedule? schedule, CancellationToken stop)
    {
        if (schedule is null && _latest is null)
        {
            return;
        }

        var message = new OutgoingMessage(Topic, schedule is null ? [] : JsonSerializer.SerializeToUtf8Bytes(schedule, Json.Readable), Retain: true);
        List<string> points = _writesPoints ? [.. SchedulePoints.Of(schedule, _latest)] : [];
        await _storing.ExecuteAsync(
            _ =>
            {
                store.Database.Write(() =>
                {
                    store.MqttOutbox.Supersede(message);
                    store.InfluxOutbox.Add(points);
                });
                return ValueTask.CompletedTask;
            },
            stop);
        _latest = schedule;
        signals.Mqtt.Set();
        signals.Influx.Set();
    }
}
