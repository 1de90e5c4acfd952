using System.Buffers;
using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalTwin.Connectors.Influx;

/// <summary>
/// One line of line protocol. Every number is a float, so no field ever changes its type, and text stays on one line. The client's own point sorts its
/// fields into an immutable tree, which took as long as solving the advice that they hold.
/// </summary>
internal sealed class InfluxPoint(string measurement)
{
    private const int LongestText = 4000;

    /// <summary>Room for a recommendation, so that a line is built without growing.</summary>
    private const int UsualLength = 1024;

    private static readonly ConcurrentDictionary<(string Prefix, string Name), string> FieldNames = new();
    private static readonly SearchValues<char> SpecialInNames = SearchValues.Create(" ,=");
    private static readonly SearchValues<char> SpecialInText = SearchValues.Create("\"\\");

    private readonly List<(string Name, string Value)> _tags = [];

    /// <summary>A later value replaces an earlier one, since InfluxDB 3 refuses a line that has a field twice.</summary>
    private readonly OrderedDictionary<string, (double Number, string? Text, bool? Flag)> _fields = [];

    public string Measurement { get; } = measurement;

    public static long Nanoseconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    /// <summary>Line protocol has no way to write a backslash at the end of a tag, so tags have none. Nor can it write an empty one.</summary>
    public InfluxPoint Tag(string name, string value)
    {
        _tags.AddRange(value.Length > 0 ? [(name, OneLine(value).Replace('\\', '/'))] : []);
        return this;
    }

    public InfluxPoint Field(string name, double? value) => value is { } number && double.IsFinite(number) ? Set(name, (number, null, null)) : this;

    public InfluxPoint Field(string name, bool? value) => value is null ? this : Set(name, (0, null, value));

    public InfluxPoint Field(string name, string? value) => value is null ? this : Set(name, (0, OneLine(value), null));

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

    /// <summary>Empty if the point has no field.</summary>
    public string At(long nanoseconds)
    {
        var line = new StringBuilder(Measurement, UsualLength);
        foreach (var (name, value) in _tags)
        {
            Escape(line.Append(',').Append(name).Append('='), value, SpecialInNames);
        }

        var separator = ' ';
        foreach (var (name, (number, text, flag)) in _fields)
        {
            Escape(line.Append(separator), name, SpecialInNames).Append('=');
            _ = text is not null ? Escape(line.Append('"'), text, SpecialInText).Append('"')
                : flag is { } isSet ? line.Append(isSet ? "true" : "false")
                : line.Append(CultureInfo.InvariantCulture, $"{number}");
            separator = ',';
        }

        return _fields.Count == 0 ? "" : line.Append(CultureInfo.InvariantCulture, $" {nanoseconds}").ToString();
    }

    private static StringBuilder Escape(StringBuilder line, ReadOnlySpan<char> text, SearchValues<char> special)
    {
        for (int next; (next = text.IndexOfAny(special)) >= 0; text = text[(next + 1)..])
        {
            line.Append(text[..next]).Append('\\').Append(text[next]);
        }

        return line.Append(text);
    }

    private static string OneLine(string text)
    {
        var hasControl = text.AsSpan().ContainsAnyInRange('\0', '\u001f') || text.AsSpan().ContainsAnyInRange('\u007f', '\u009f');
        var line = hasControl ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;
        return line.Length <= LongestText ? line : line[..LongestText];
    }

    private InfluxPoint Set(string name, (double Number, string? Text, bool? Flag) value)
    {
        _fields[name] = value;
        return this;
    }

    private InfluxPoint Plain(string name, JsonValue value) => value.GetValueKind() switch
    {
        JsonValueKind.Number => Field(name, value.TryGetValue(out double number) ? number : value.Deserialize<double>()),
        JsonValueKind.String => Field(name, value.ToString()),
        _ => Field(name, value.GetValue<bool>()),
    };
}
