using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace DigitalTwin.Core;

internal static class Json
{
    /// <summary>For all that users read: camelCase names, kebab-case enums, no nulls. NaN and infinity are errors.</summary>
    public static JsonSerializerOptions Output { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>As <see cref="Output"/>, but with quotes and angle brackets left as they are. For MQTT and terminals, never for inside a page.</summary>
    public static JsonSerializerOptions Readable { get; } = new(Output) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>For stored state, which must come back bit for bit. Property names are part of the storage format.</summary>
    public static JsonSerializerOptions State { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>One object with the published fields of all the parts. A later part overrides an earlier one.</summary>
    public static JsonObject Merge(params ReadOnlySpan<object?> parts)
    {
        var merged = new JsonObject();
        foreach (var part in parts)
        {
            if (JsonSerializer.SerializeToNode(part, Output) is JsonObject fields)
            {
                var pairs = fields.ToList();
                fields.Clear();
                pairs.ForEach(pair => merged[pair.Key] = pair.Value);
            }
        }

        return merged;
    }

    /// <summary>The published spelling of an enum value, such as <c>preventive-maintenance</c>.</summary>
    public static string Spelling(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The parser's complaint, without its zero-based position and its advice to programmers.</summary>
    public static string Cause(JsonException bad) => bad.Message
        .Split([" LineNumber:", " Change the reader options", " Expected the input to start"], StringSplitOptions.None)[0];
}
