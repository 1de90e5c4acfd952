using System.Text.Json;
using System.Text.Json.Nodes;

namespace DigitalTwin.Testing;

/// <summary>Pins a part of the public contract as a list of lines, which may grow but never shrink.</summary>
internal static class Snapshot
{
    public static bool IsUpdating => Environment.GetEnvironmentVariable("DIGITALTWIN_UPDATE") == "1";

    public static void Check(string name, IEnumerable<string> lines)
    {
        var file = Repository.Fixture($"contract/{name}.txt");
        var (now, pinned) = (lines.ToHashSet(), File.Exists(file) ? File.ReadAllLines(file) : []);
        var (gone, added) = (pinned.Except(now).ToList(), now.Except(pinned).ToList());
        if (gone.Count > 0)
        {
            throw new InvalidOperationException($"Programs written against a release rely on these {name}:\n{string.Join('\n', gone)}");
        }

        if (IsUpdating)
        {
            File.WriteAllText(file, string.Concat(now.Order(StringComparer.Ordinal).Select(line => line + '\n')));
        }
        else if (added.Count > 0)
        {
            throw new InvalidOperationException($"Run the tests with DIGITALTWIN_UPDATE=1 to pin these new {name}:\n{string.Join('\n', added)}");
        }
    }

    /// <summary>The path and type of every value in a document.</summary>
    public static IEnumerable<string> Shape(JsonNode? node, string path) => node switch
    {
        JsonObject fields => fields.SelectMany(field => Shape(field.Value, $"{path}.{field.Key}")),
        JsonArray items => items.SelectMany(item => Shape(item, $"{path}[]")),
        null => [],
        _ when node.GetValueKind() is JsonValueKind.True or JsonValueKind.False => [$"{path}: boolean"],
        _ => [$"{path}: {node.GetValueKind().ToString().ToLowerInvariant()}"],
    };
}
