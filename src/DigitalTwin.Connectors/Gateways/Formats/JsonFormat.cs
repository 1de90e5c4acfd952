using System.ComponentModel;
using System.Text.Json;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Gateways.Formats;

/// <summary>Where the parts of a JSON message are. A path is keys and list positions joined by slashes.</summary>
internal sealed record JsonPaths
{
    [Description("The path to a list of records. By default the message is the record, or the list of them.")]
    public string? Records { get; init; }

    [Description("The path in a record to the text that its samples' names start with.")]
    public string? Name { get; init; }

    [Description("The path in a record to its value, or to an object of values. By default every field is a sample.")]
    public string? Value { get; init; }

    [Description("The path to the time, in the record or else in the message. By default time, timestamp or ts.")]
    public string? Time { get; init; }

    [Description("The path in a record to its quality. Good is true, 'good', 'ok', 1, or OPC's 192 to 219.")]
    public string? Quality { get; init; }
}

/// <summary>JSON of any shape, and bare values. Several gateways' formats are this with their own paths.</summary>
internal sealed class JsonFormat(JsonPaths? configured, JsonPaths preset) : IFormat
{
    private readonly string? _records = configured?.Records ?? preset.Records;
    private readonly string? _name = configured?.Name ?? preset.Name;
    private readonly string? _value = configured?.Value ?? preset.Value;
    private readonly string? _quality = configured?.Quality ?? preset.Quality;
    private readonly string[] _times = (configured?.Time ?? preset.Time) is { } time ? [time, "timestamp"] : ["time", "timestamp", "ts"];

    public Parsed Parse(IncomingMessage message)
    {
        var text = Payloads.Text(message.Payload);
        return new Parsed(text[0] == '[' || text.Contains('{', StringComparison.Ordinal) || (_records ?? _name) is not null
            ? Payloads.Json(text, json => json.Items().SelectMany(Samples).ToList())
            : [new Sample(SignalMap.Unnamed, new FieldValue(text == "null" ? null : text.Trim('"')))]);
    }

    private static bool IsGood(FieldValue quality) => quality.IsNull || quality.Flag == true || quality.Number is >= 192 and <= 219
        || quality.Text?.Trim().ToLowerInvariant() is "ok" or ['g', 'o', 'o', 'd', ..];

    private IEnumerable<Sample> Samples(JsonElement message)
    {
        var records = _records is null ? message : message.At(_records) ?? throw new InputException($"The message has nothing at the path '{_records}'.");
        var timeOfMessage = TimeOf(message);
        foreach (var record in records.Items())
        {
            var name = _name is null ? "" : record.ValueAt(_name).Text ?? throw new InputException($"A record has no name at the path '{_name}'.");
            var time = TimeOf(record) is { IsNull: false } own ? own : timeOfMessage;
            var flaw = IsGood(record.ValueAt(_quality)) ? null : Sample.BadQuality;
            var values = (_value is null ? record : record.At(_value))?.Leaves(name) ?? [(name, default)];
            foreach (var (path, value) in values.Where(leaf => _value is not null || !IsMetadata(leaf.Path[name.Length..].TrimStart('/'))))
            {
                yield return new Sample(path.Length == 0 ? SignalMap.Unnamed : path, value, time, flaw);
            }
        }
    }

    private FieldValue TimeOf(JsonElement json) => _times.Select(path => json.ValueAt(path)).FirstOrDefault(time => !time.IsNull);

    private bool IsMetadata(string path) => _times.Append(_name).Append(_quality).Contains(path, StringComparer.OrdinalIgnoreCase);
}
