using System.Text.Json.Nodes;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>Fitted hazards as the keys that each policy takes them under. An estimate that is not to be planned on has none.</summary>
internal static class HazardConfiguration
{
    private const string ComponentAge = "component-age";

    // The bounds of the Shape keys.
    public const double LeastShape = 0.1;
    public const double MostShape = 50;

    public static Dictionary<string, JsonObject>? ByPolicy(HazardEstimate estimate, string componentName, double? pmEffectiveness = null)
    {
        if (estimate is not { CanBePlannedOn: true, Fit.Hazard: { Shape: >= LeastShape and <= MostShape } hazard })
        {
            return null;
        }

        var (shape, scale) = (PastedKeys.Rounded(hazard.Shape), PastedKeys.Rounded(hazard.Scale));
        var component = new JsonObject { ["Name"] = componentName, ["Shape"] = shape, ["Scale"] = scale };
        if (pmEffectiveness is { } share)
        {
            component["PmEffectiveness"] = share;
        }

        return new()
        {
            [ComponentAge] = new() { ["Components"] = new JsonArray(component) },
            ["rate-plan"] = new() { ["Failures"] = new JsonObject { ["Shape"] = shape, ["Scale"] = scale } },
        };
    }

    /// <summary>One machine with each of these fits as a component.</summary>
    public static Dictionary<string, JsonObject>? Together(IEnumerable<HazardReport> reports) =>
        reports.Select(report => report.Configuration?[ComponentAge]["Components"]![0]!.DeepClone()).OfType<JsonNode>().ToArray() is [_, ..] components
            ? new() { [ComponentAge] = new() { ["Components"] = new JsonArray(components) } }
            : null;

    public static void Print(Terminal terminal, IReadOnlyDictionary<string, JsonObject>? configuration, string? timeUnit)
    {
        foreach (var (policy, keys) in configuration ?? new Dictionary<string, JsonObject>())
        {
            var hint = policy == ComponentAge ? " (add each component's durations and ReplacementCost)" : "";
            terminal.Line();
            terminal.Line($"For a {policy} machine whose TimeUnit is {timeUnit ?? "that of the file"}{hint}:");
            terminal.Line($"  {PastedKeys.Show(keys)}");
        }
    }
}
