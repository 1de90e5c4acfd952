using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways.Formats;

/// <summary>OPC UA PubSub JSON, named <c>writer/field</c>, and OPC Publisher's samples, named by node id.</summary>
internal sealed class OpcUaFormat : IFormat
{
    /// <summary>The top two bits of a status code are its severity: 0 is good, the others uncertain or bad.</summary>
    private const double FirstUncertainCode = 0x40000000;

    private static readonly string[] DataValueKeys = ["Value", "Status", "StatusCode", "SourceTimestamp", "ServerTimestamp"];

    public Parsed Parse(IncomingMessage message) => new(Payloads.Json(Payloads.Text(message.Payload), json =>
        json.Items().SelectMany(item => item.Property("Messages")?.Items() ?? [item]).SelectMany(Samples).ToList()));

    private static IEnumerable<Sample> Samples(JsonElement message)
    {
        if (message.ValueKind != JsonValueKind.Object)
        {
            throw new InputException("An OPC UA message must be a JSON object.");
        }

        var (time, isGood) = (message.ValueAt("Timestamp"), IsGood(message));
        if ((message.ValueAt("NodeId").Text ?? message.ValueAt("DisplayName").Text) is { } node)
        {
            return Field(node, message.Property("Value") ?? default, time, isGood);
        }

        // Keep-alives and metadata have a type and no payload. A message with no headers at all is its own payload.
        var type = message.ValueAt("MessageType").Text;
        var writer = message.ValueAt("DataSetWriterName").Text ?? message.ValueAt("DataSetWriterId").Text;
        var payload = message.Property("Payload") ?? (type is null && writer is null ? message : null);
        return payload.Properties().SelectMany(field => Field(writer is null ? field.Name : $"{writer}/{field.Name}", field.Value, time, isGood));
    }

    /// <summary>A field is a raw value, a variant (type and body), or a data value with its own status and time.</summary>
    private static IEnumerable<Sample> Field(string name, JsonElement field, FieldValue time, bool isGood)
    {
        var value = (DataValueKeys.Any(key => field.Property(key) is not null) ? field.Property("Value") : field) ?? default;
        var own = new[] { field.ValueAt("SourceTimestamp"), field.ValueAt("ServerTimestamp"), time }.FirstOrDefault(each => !each.IsNull);
        var flaw = isGood && IsGood(field) ? null : Sample.BadQuality;
        return (value.Property("Body") ?? value).Leaves(name).Select(leaf => new Sample(leaf.Path, leaf.Value, own, flaw));
    }

    /// <summary>A good status is usually left out.</summary>
    private static bool IsGood(JsonElement json)
    {
        if ((json.Property("Status") ?? json.Property("StatusCode")) is not { } status)
        {
            return true;
        }

        var code = FieldValue.From(status.Property("Code") ?? status.Property("Symbol") ?? status);
        return code.Number is { } number ? number is >= 0 and < FirstUncertainCode : code.Text?.StartsWith("Good", StringComparison.OrdinalIgnoreCase) ?? true;
    }
}
