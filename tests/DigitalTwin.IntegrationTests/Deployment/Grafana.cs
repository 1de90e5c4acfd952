using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Deployment;

/// <summary>Stands in for Grafana as far as its queries go: it fills in their variables by Grafana's rules, and runs them.</summary>
internal sealed class Grafana(Influx influx)
{
    private const string LastHour = "time > now() - 1h AND time <= now()";

    /// <param name="chosen">The machine or the worker; null for all.</param>
    /// <param name="type">The type of machine; null for all.</param>
    public static string Fill(JsonNode? query, string? chosen = null, string? type = null, string range = LastHour) => Regex.Replace(
        $"{query}",
        @"\$\{\w+:regex\}|\$\w+",
        variable => variable.Value switch
        {
            "$timeFilter" => range,
            "$__interval" => "1s",
            "$lookback" => $"{Shipped.Dashboard("plant")["templating"]!["list"]![1]!["current"]!["value"]}",
            "${machine:regex}" or "${worker:regex}" => Pattern(chosen),
            "${type:regex}" => Pattern(type),
            _ => throw new InvalidOperationException($"{query} has the unknown variable {variable}."),
        });

    public Task<List<JsonObject>> RunAsync(JsonNode? query, string? chosen = null, string range = LastHour) =>
        influx.QueryAsync(Fill(query, chosen, range: range));

    public Task<List<JsonObject>> PanelAsync(string dashboard, string title, string? chosen = null, string range = LastHour) =>
        RunAsync(Shipped.Panel(dashboard, title)["targets"]![0]!["query"], chosen, range);

    /// <summary>What a variable's list offers.</summary>
    public async Task<List<string>> ChoicesAsync(string dashboard, string variable, string? type = null, string? chosen = null)
    {
        var query = Shipped.Dashboard(dashboard)["templating"]!["list"].Items().Single(each => $"{each["name"]}" == variable)["query"];
        return [.. (await influx.QueryAsync(Fill(query, chosen, type))).Select(row => $"{row["value"]}").Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>A title or a link as it is shown, with the first choice of each of the dashboard's variables that it names.</summary>
    public async Task<string> ShowAsync(string dashboard, JsonNode? text, string? chosen = null)
    {
        var shown = $"{text}";
        foreach (Match variable in Regex.Matches(shown, @"\$\{([a-z]\w+):raw\}|\$([a-z]\w+)"))
        {
            var choices = await ChoicesAsync(dashboard, variable.Groups[1].Value + variable.Groups[2].Value, chosen: chosen);
            shown = shown.Replace(variable.Value, choices.FirstOrDefault(), StringComparison.Ordinal);
        }

        return shown.Trim();
    }

    /// <summary>The machines or workers that a rule finds at fault, now or at another time.</summary>
    public async Task<List<string>> FiringAsync(string uid, DateTimeOffset? at = null)
    {
        var steps = Shipped.AlertRules.Single(rule => $"{rule["uid"]}" == $"digitaltwin-{uid}")["data"]!;
        var end = at is { } time ? $"{Connectors.Influx.InfluxPoint.Nanoseconds(time)}ns" : "now()";
        var rows = await RunAsync(steps[0]!["model"]!["query"], range: $"time >= {end} - {steps[0]!["relativeTimeRange"]!["from"]}s AND time <= {end}");
        var test = steps[2]!["model"]!["conditions"]![0]!["evaluator"]!;
        var (side, threshold) = ($"{test["type"]}" == "gt" ? 1 : -1, double.Parse($"{test["params"]![0]}", CultureInfo.InvariantCulture));
        Assert.NotEmpty(rows);
        return
        [
            .. rows.GroupBy(row => $"{row["machine"] ?? row["worker"]}")
                .Where(series => Math.Sign((double)series.Last()[1]! - threshold) == side)
                .Select(series => series.Key)
                .Order(StringComparer.Ordinal),
        ];
    }

    private static string Pattern(string? chosen) => chosen is null ? ".*" : Regex.Replace(chosen, @"[\\^$*+?.()|[\]{}/]", @"\$0");
}
