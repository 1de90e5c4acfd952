using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways.Formats;

internal sealed record Metric(string Measurement, List<(string Key, string Value)> Tags, List<(string Key, FieldValue Value)> Fields, FieldValue Time);

/// <summary>Telegraf's metrics, as JSON or as InfluxDB line protocol. A sample is named <c>measurement/tag values/field</c>.</summary>
internal sealed class TelegrafFormat(IReadOnlyList<string>? tags) : IFormat
{
    public Parsed Parse(IncomingMessage message)
    {
        var text = Payloads.Text(message.Payload);
        if (text[0] is '{' or '[')
        {
            return new Parsed(Payloads.Json(text, json => (json.Property("metrics") ?? json).Items().Select(FromJson).SelectMany(Samples).ToList()));
        }

        var (metrics, faults) = new LineProtocolReader(text).ReadAll();
        return new Parsed([.. metrics.SelectMany(Samples)]) { Faults = faults };
    }

    private static Metric FromJson(JsonElement json) =>
        json.ValueAt("name").Text is { } name && json.Property("fields") is { ValueKind: JsonValueKind.Object } fields
        ? new Metric(
            name,
            [.. json.Property("tags").Properties().Select(tag => (tag.Name, FieldValue.From(tag.Value).Text ?? ""))],
            [.. fields.Leaves()],
            json.ValueAt("timestamp"))
        : throw new InputException("A Telegraf metric needs 'name' and 'fields'.");

    private IEnumerable<Sample> Samples(Metric metric)
    {
        var values = tags is null
            ? metric.Tags.OrderBy(tag => tag.Key, StringComparer.Ordinal).Select(tag => tag.Value)
            : tags.Select(key => metric.Tags.Find(tag => tag.Key == key).Value).OfType<string>();
        var series = string.Join('/', values.Prepend(metric.Measurement));
        return series.Length < NamePattern.LongestName
            ? metric.Fields.Select(field => new Sample($"{series}/{field.Key}", field.Value, metric.Time))
            : throw NamePattern.TooLong();
    }
}
