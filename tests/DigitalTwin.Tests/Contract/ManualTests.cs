using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DigitalTwin.Connectors.Gateways.Formats;
using DigitalTwin.Worker.Commands;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Tests.Contract;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(Repository.File("."), page)),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere_and_commands_have_the_flags_shown(string page)
    {
        var text = File.ReadAllText(Repository.File(page));
        var broken = Link().Matches(text).Where(link => !Exists(Repository.File(page), link.Groups[1].Value, link.Groups[2].Value)).Select(link => link.Value);
        var root = CommandLine.Build(new Terminal(TextWriter.Null, TextWriter.Null));
        var wrong = Command().Matches(text.Replace("\\\n", " ", StringComparison.Ordinal)).Select(command => command.Groups[1].Value.Replace('\'', '"'))
            .Where(line => root.Parse([.. CommandLineParser.SplitCommandLine(line)]).Errors.Count > 0);

        Assert.Empty(broken.Concat(wrong));
    }

    [Fact]
    public void Every_format_has_a_recipe_that_loads()
    {
        var settings = Schemas.Read("appsettings.json");
        settings["Machines"]!["press"] = settings["Machines"]!["lathe-1"]!.DeepClone();
        var recipes = JsonBlock().Matches(File.ReadAllText(Repository.File("docs/gateways.md")));
        settings["Sources"] = new JsonArray([.. recipes.Select(block => JsonNode.Parse(block.Groups[1].Value))]);

        var sources = PlantLoader.Load(SettingsFile.Parse(settings.ToJsonString(), "The recipes"), path: null).Sources;

        Assert.Equal(FormatCatalog.Names.Order(), sources.Select(source => source.Format).Distinct().Order());
        Assert.Empty(Schemas.Validator(ConfigurationSchema.Build())(settings));
    }

    private static bool Exists(string page, string path, string anchor)
    {
        var target = path.Length == 0 ? page : Path.GetFullPath(path, Path.GetDirectoryName(page)!);
        return Path.Exists(target)
            && (anchor.Length == 0 || File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor).Contains(anchor));
    }

    private static string Anchor(string heading) => string.Concat(
        heading.TrimStart('#').Trim().Replace(' ', '-').ToLowerInvariant().Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^digitaltwin ([^#|>\n]*)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
