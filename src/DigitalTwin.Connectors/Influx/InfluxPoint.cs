using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Writes;

namespace DigitalTwin.Connectors.Influx;

/// <summary>One line of line protocol. Every number is a float, so no field ever changes its type, and text stays on one line.</summary>
internal sealed class InfluxPoint(string measurement)
{
    private const int LongestText = 4000;

    private static readonly ConcurrentDictionary<(string Prefix, string Name), string> FieldNames = new();

    private readonly PointData.Builder _point = PointData.Builder.Measurement(measurement);

    public string Measurement { get; } = measurement;

    public static long Nanoseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    /// <summary>Line protocol has no way to write a backslash at the end of a tag, so tags have none.</summary>
    public InfluxPoint Tag(string name, string value)
    {
        _point.Tag(name, OneLine(value).Replace('\\', '/'));
        return this;
    }

    public InfluxPoint Field(string name, object? value)
    {
        _ = value switch
        {
            double number when double.IsFinite(number) => _point.Field(name, number),
            int number => _point.Field(name, (double)number),
            long number => _point.Field(name, (double)number),
            bool flag => _point.Field(name, flag),
            string text => _point.Field(name, OneLine(text)),
            _ => _point,
        };
        return this;
    }

    /// <summary>Adds a message's fields in snake_case. Nested names are joined by an underscore, and lists of plain values by commas.</summary>
    public InfluxPoint Fields(JsonObject message, string prefix = "")
    {
        foreach (var (key, value) in message)
        {
            var name = FieldNames.GetOrAdd((prefix, key), static pair => pair.Prefix + JsonNamingPolicy.SnakeCaseLower.ConvertName(pair.Name));
            _ = value switch
            {
                _ when name is "time" or "machine" or "schema" => this,
                JsonObject nested => Fields(nested, name + "_"),
                JsonArray list when list is [JsonValue, ..] => Field(name, string.Join(',', list)),
                JsonValue plain => Plain(name, plain),
                _ => this,
            };
        }

        return this;
    }

    public string At(long nanoseconds) => _point.Timestamp(nanoseconds, WritePrecision.Ns).ToPointData().ToLineProtocol();

    private static string OneLine(string text)
    {
        var line = text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;
        return line.Length <= LongestText ? line : line[..LongestText];
    }

    private InfluxPoint Plain(string name, JsonValue value) => value.GetValueKind() switch
    {
        JsonValueKind.Number => Field(name, value.TryGetValue(out double number) ? number : value.Deserialize<double>()),
        JsonValueKind.String => Field(name, value.ToString()),
        _ => Field(name, value.GetValue<bool>()),
    };
}
