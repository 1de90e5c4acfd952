using System.Text.RegularExpressions;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Deployment;

public class DashboardFileTests
{
    /// <summary>Ids of Grafana's units, one suffix and one form of date. It would take a misspelt id for a suffix too.</summary>
    private static readonly string[] Units =
        ["bytes", "dateTimeFromNow", "locale", "ops", "percentunit", "s", "short", "suffix:running hours", "time:ddd D MMM HH:mm"];

    private static readonly string[] Transformations = ["filterByValue", "organize", "reduce", "renameByRegex", "sortBy"];

    [Fact]
    public async Task The_dashboards_fit_grafanas_schema_and_spoiled_copies_do_not()
    {
        var scripts = Needs.NodeScripts();
        using var folder = new TemporaryFolder();
        (string Good, string Bad)[] spoilers =
        [
            ("\"graphTooltip\"", "\"graphToolTip\""),
            ("\"colorMode\": \"value\"", "\"colorMode\": \"text\""),
            ("custom.fillBelowTo", "custom.fillTo"),
            ("\"bargauge\"", "\"bars\""),
        ];
        var good = Shipped.Text("deploy/grafana/dashboards/machine.json");
        var spoiled = spoilers
            .Select((spoiler, index) => folder.Write($"spoiled-{index}", good.Replace(spoiler.Good, spoiler.Bad, StringComparison.Ordinal)))
            .ToList();

        await using var check = new ChildProcess("node", ["check-dashboards.js", .. Shipped.DashboardFiles, .. spoiled], scripts);
        await check.ExitAsync();

        Assert.True(spoiled.Select(Path.GetFileName).SequenceEqual(check.Output.Split('\n').Select(line => line.Split(',', ':')[0]).Distinct()), check.Output);
    }

    [Theory]
    [InlineData("plant")]
    [InlineData("machine")]
    [InlineData("worker")]
    public void What_the_schema_leaves_open_is_right_too(string name)
    {
        var (dashboard, text) = (Shipped.Dashboard(name), Shipped.Text($"deploy/grafana/dashboards/{name}.json"));
        IEnumerable<string> Found(string pattern) => Regex.Matches(text, pattern).Select(match => match.Groups[1].Value).Distinct();
        var targets = dashboard.Panels().SelectMany(panel => panel["targets"].Items()).ToList();
        var cells = dashboard["panels"].Items().Select(panel => panel["gridPos"]!).SelectMany(box =>
            from x in Enumerable.Range((int)box["x"]!, (int)box["w"]!) from y in Enumerable.Range((int)box["y"]!, (int)box["h"]!) select (x, y)).ToList();

        Assert.Equal([$"{Shipped.DataSource["uid"]}"], Found("\"influxdb\",\\s*\"uid\": \"([^\"]*)"));
        Assert.All(targets, target => Assert.True((bool)target["rawQuery"]! && target["datasource"] is not null));
        Assert.All(Found("\"unit\"(?:, \"value\")?: \"([^\"]*)"), unit => Assert.Contains(unit, Units));
        Assert.All(dashboard.Panels().SelectMany(panel => panel["transformations"].Items()), step => Assert.Contains($"{step["id"]}", Transformations));
        Assert.All(Found("\"/d/digitaltwin-(\\w+)"), linked => Assert.Equal($"digitaltwin-{linked}", $"{Shipped.Dashboard(linked)["uid"]}"));
        Assert.Distinct(dashboard["panels"].Items().Select(panel => (int)panel["id"]!));
        Assert.Distinct(cells);
        Assert.Equal(24 * (cells.Max(cell => cell.y) + 1), cells.Count);

        // Grafana refuses to save a provisioned dashboard, so it must not invite edits.
        Assert.False((bool)dashboard["editable"]!);

        // Without a time, InfluxDB 3 offers only what was written in the last day.
        var lists = dashboard["templating"]!["list"].Items().Where(variable => $"{variable["type"]}" == "query");
        Assert.All(lists, list => Assert.Contains("time > now() - $lookback", $"{list["query"]}"));

        // A name reaches a query only escaped, inside a regular expression. Workers and crews are no machine's.
        var variable = name == "worker" ? "worker" : "machine";
        Assert.All(
            targets.Where(target => $"{target["alias"]}" != "$tag_worker" && !$"{target["query"]}".Contains("FROM \"crew\"", StringComparison.Ordinal)),
            target => Assert.Contains($"\"{variable}\" =~ /^${{{variable}:regex}}$/", $"{target["query"]}"));
        Assert.DoesNotMatch(@"\$\{?(machine|worker|type)(?!:regex)", text);
    }

    [Fact]
    public void Each_alert_rule_is_a_query_reduced_and_held_against_a_threshold()
    {
        Assert.Equal(
            ["failed", "pm-due", "check-process", "silent-sensor", "twin-failed", "no-advice", "unhealthy-worker", "silent-worker"],
            Shipped.AlertRules.Select(rule => $"{rule["uid"]}"["digitaltwin-".Length..]));
        foreach (var rule in Shipped.AlertRules)
        {
            var steps = rule["data"].Items().ToList();
            Assert.Equal([$"{Shipped.DataSource["uid"]}", "__expr__", "__expr__"], steps.Select(step => $"{step["datasourceUid"]}"));
            Assert.Equal(["", "reduce", "threshold"], steps.Select(step => $"{step["model"]!["type"]}"));
            Assert.Equal(
                steps.Select(step => $"{step["refId"]}"),
                [.. steps.Skip(1).Select(step => $"{step["model"]!["expression"]}"), $"{rule["condition"]}"]);
            Assert.Equal("true", $"{steps[0]["model"]!["rawQuery"]}");
            Assert.Equal($"{rule["uid"]}" == "digitaltwin-silent-worker" ? "Alerting" : "OK", $"{rule["noDataState"]}");

            var subject = $"{rule["uid"]}".EndsWith("-worker", StringComparison.Ordinal) ? "worker" : "machine";
            Assert.Contains($"\"{subject}\"", $"{steps[0]["model"]!["query"]}".Split("GROUP BY")[1]);
            Assert.NotEmpty($"{rule["annotations"]!["description"]}");
            Assert.Equal(
                "{{ externalURL }}d/" + $"{Shipped.Dashboard(subject)["uid"]}?var-{subject}=" + "{{ $labels." + subject + " | urlquery }}",
                $"{rule["annotations"]!["link"]}");
        }
    }
}
