using System.Globalization;
using System.Text.Json.Nodes;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>Keys that a user pastes into a machine's configuration.</summary>
internal static class PastedKeys
{
    /// <summary>To six significant digits.</summary>
    public static double Rounded(double value) =>
        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The keys on one line and without the outer braces, to go inside a machine's entry.</summary>
    public static string Show(JsonObject keys) => string.Join(", ", keys.Select(key => $"\"{key.Key}\": {ShowValue(key.Value!)}"));

    private static string ShowValue(JsonNode value) => value switch
    {
        JsonObject keys => $"{{ {Show(keys)} }}",
        JsonArray items => $"[{string.Join(", ", items.Select(item => ShowValue(item!)))}]",
        _ => value.ToJsonString(Json.Output),
    };
}
