using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Configuration;

/// <summary>Sets one key in the text of a configuration file. The comments and the layout stay, which they would not through a JSON document.</summary>
internal static class SettingsEditor
{
    private const int Indent = 2;

    private static readonly JsonReaderOptions AsTheLoader = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <param name="path">The levels of the key. Those that are missing are created.</param>
    public static string Set(string json, string[] path, JsonNode value)
    {
        var bytes = Encoding.UTF8.GetBytes(json);
        string Splice(long from, long to, string text) => Encoding.UTF8.GetString(bytes[..(int)from]) + text + Encoding.UTF8.GetString(bytes[(int)to..]);

        var newLine = json.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        var reader = new Utf8JsonReader(bytes, AsTheLoader);
        reader.Read();
        var depth = 0;
        for (; depth < path.Length && reader.TokenType == JsonTokenType.StartObject; depth++)
        {
            var opening = reader;
            if (!MoveToValueOf(ref reader, path[depth]))
            {
                var inside = opening.BytesConsumed;
                var isEmpty = opening.Read() && opening.TokenType == JsonTokenType.EndObject;
                var entry = $"{Break(depth + 1, newLine)}{Write(path[depth], 0, newLine)}: {Write(Nest(path[(depth + 1)..], value), depth + 1, newLine)}";
                return Splice(inside, inside, entry + (isEmpty ? Break(depth, newLine) : ","));
            }
        }

        var start = reader.TokenStartIndex;
        reader.Skip();
        return Splice(start, reader.BytesConsumed, Write(Nest(path[depth..], value), depth, newLine));
    }

    private static bool MoveToValueOf(ref Utf8JsonReader reader, string key)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (key.Equals(reader.GetString(), StringComparison.OrdinalIgnoreCase))
            {
                return reader.Read();
            }

            reader.Skip();
        }

        return false;
    }

    private static JsonNode Nest(string[] path, JsonNode value) => path is [var first, .. var rest] ? new JsonObject { [first] = Nest(rest, value) } : value;

    private static string Break(int depth, string newLine) => newLine + new string(' ', Indent * depth);

    private static string Write(JsonNode value, int depth, string newLine) =>
        value.ToJsonString(new(Json.Readable) { WriteIndented = true, IndentSize = Indent }).ReplaceLineEndings(Break(depth, newLine));
}
