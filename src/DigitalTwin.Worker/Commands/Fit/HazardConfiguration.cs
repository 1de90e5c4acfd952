using System.Globalization;
using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>A fitted hazard as the keys that each policy takes it under.</summary>
internal static class HazardConfiguration
{
    public static Dictionary<string, JsonObject> ByPolicy(Weibull hazard, string componentName, double? pmEffectiveness = null)
    {
        var component = new JsonObject { ["Name"] = componentName, ["Shape"] = Rounded(hazard.Shape), ["Scale"] = Rounded(hazard.Scale) };
        if (pmEffectiveness is { } share)
        {
            component["PmEffectiveness"] = share;
        }

        return new()
        {
            ["component-age"] = new() { ["Components"] = new JsonArray(component) },
            ["rate-plan"] = new() { ["Failures"] = new JsonObject { ["Shape"] = Rounded(hazard.Shape), ["Scale"] = Rounded(hazard.Scale) } },
        };
    }

    /// <summary>The keys on one line and without the outer braces, to go inside a machine's entry.</summary>
    public static string Show(JsonObject keys) => string.Join(", ", keys.Select(key => $"\"{key.Key}\": {ShowValue(key.Value!)}"));

    private static string ShowValue(JsonNode value) => value switch
    {
        JsonObject keys => $"{{ {Show(keys)} }}",
        JsonArray items => $"[{string.Join(", ", items.Select(item => ShowValue(item!)))}]",
        _ => value.ToJsonString(Json.Output),
    };

    private static double Rounded(double value) => double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
