using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace DigitalTwin.IntegrationTests.Deployment;

/// <summary>The deployment's files, read as their programs would read them. YAML's scalars all become text.</summary>
internal static partial class Shipped
{
    /// <summary>With the defaults of its variables filled in.</summary>
    public static JsonNode Compose => Yaml(ComposeVariable().Replace(Text("docker-compose.yml"), "$1").Replace("$$", "$", StringComparison.Ordinal));

    public static JsonNode DataSource => Provisioning("datasources/influxdb.yml")["datasources"]![0]!;

    public static IEnumerable<JsonNode> AlertRules => Provisioning("alerting/digitaltwin.yml")["groups"].Items().SelectMany(group => group["rules"].Items());

    public static string[] DashboardFiles => Directory.GetFiles(Repository.File("deploy/grafana/dashboards"));

    public static string Text(string path) => File.ReadAllText(Repository.File(path));

    public static JsonNode Service(string name) => Compose["services"]![name]!;

    public static JsonNode Provisioning(string file) => Yaml(Text($"deploy/grafana/provisioning/{file}"));

    public static JsonNode Dashboard(string name) => JsonNode.Parse(Text($"deploy/grafana/dashboards/{name}.json"))!;

    public static IEnumerable<JsonNode> Items(this JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    public static IEnumerable<JsonNode> Panels(this JsonNode dashboard) => dashboard["panels"].Items().Where(panel => $"{panel["type"]}" != "row");

    /// <param name="title">With or without the variable of a unit at its end.</param>
    public static JsonNode Panel(string dashboard, string title) =>
        Dashboard(dashboard).Panels().Single(panel => $"{panel["title"]}".Split(" $")[0] == title.Split(" $")[0]);

    public static Dictionary<string, string> Environment(string service) => Service(service)["environment"].Deserialize<Dictionary<string, string>>()!;

    public static List<(string Source, string Target)> Mounts(string service) =>
    [
        .. Service(service)["volumes"].Items().Select(
            mount => mount is JsonObject
                ? ($"{mount["source"]}", $"{mount["target"]}")
                : ($"{mount}".Split(':')[0], $"{mount}".Split(':')[1])),
    ];

    /// <summary>Where a path in a service's container is on this machine.</summary>
    /// <param name="volumes">A folder that stands for the named volumes. Those that the secrets script fills are where it would put them.</param>
    public static string OnHost(string service, string path, string volumes = "")
    {
        var (source, target) = Mounts(service).Single(mount => $"{path}/".StartsWith($"{mount.Target}/", StringComparison.Ordinal));
        var filled = Mounts("secrets").Where(mount => mount.Source == source).Select(mount => Path.GetFileName(mount.Target));
        return (source.StartsWith('.') ? Repository.File(source) : Path.Combine(volumes, filled.FirstOrDefault(source))) + path[target.Length..];
    }

    private static JsonNode Yaml(string text) =>
        JsonSerializer.SerializeToNode(new Deserializer().Deserialize(new MergingParser(new Parser(new StringReader(text)))))!;

    [GeneratedRegex(@"\$\{\w+:-([^}]*)\}")]
    private static partial Regex ComposeVariable();
}
