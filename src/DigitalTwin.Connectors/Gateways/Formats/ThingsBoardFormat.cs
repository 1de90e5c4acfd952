using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways.Formats;

/// <summary>ThingsBoard telemetry. A gateway's is keyed by device and named <c>device/key</c>; a single device's is named <c>key</c>.</summary>
internal sealed class ThingsBoardFormat : IFormat
{
    public Parsed Parse(IncomingMessage message) => new(Payloads.Json(Payloads.Text(message.Payload), json => Samples(json).ToList()));

    private static IEnumerable<Sample> Samples(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object when json.EnumerateObject().All(device => device.Value.ValueKind == JsonValueKind.Array) =>
            json.EnumerateObject().SelectMany(device => Records(device.Name, device.Value)),
        JsonValueKind.Object or JsonValueKind.Array => Records("", json),
        _ => throw new InputException("ThingsBoard telemetry must be a JSON object or a list."),
    };

    private static IEnumerable<Sample> Records(string device, JsonElement records) =>
        from record in records.Items()
        let time = record.ValueAt("ts")
        from leaf in (record.Property("values") ?? record).Leaves(device)
        select new Sample(leaf.Path, leaf.Value, time);
}
