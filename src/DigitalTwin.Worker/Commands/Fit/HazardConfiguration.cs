using System.Text.Json.Nodes;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>A fitted hazard as the keys that each policy takes it under.</summary>
internal static class HazardConfiguration
{
    public static Dictionary<string, JsonObject> ByPolicy(Weibull hazard, string componentName, double? pmEffectiveness = null)
    {
        var (shape, scale) = (PastedKeys.Rounded(hazard.Shape), PastedKeys.Rounded(hazard.Scale));
        var component = new JsonObject { ["Name"] = componentName, ["Shape"] = shape, ["Scale"] = scale };
        if (pmEffectiveness is { } share)
        {
            component["PmEffectiveness"] = share;
        }

        return new()
        {
            ["component-age"] = new() { ["Components"] = new JsonArray(component) },
            ["rate-plan"] = new() { ["Failures"] = new JsonObject { ["Shape"] = shape, ["Scale"] = scale } },
        };
    }
}
