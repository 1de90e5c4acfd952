using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DigitalTwin.Tests.Commands.Fit;

public sealed partial class ExportPageTests
{
    [Fact]
    public async Task The_page_leads_from_its_export_to_a_machine_that_is_solved()
    {
        using var folder = new TemporaryFolder();
        var page = File.ReadAllText(Repository.File("docs/from-export.md")).Replace("\\\n", " ", StringComparison.Ordinal);
        var (command, settings) = (FitCommand().Match(page).Groups, Settings().Match(page).Groups[1].Value);

        var question = await FitRun.OnFileAsync("repairs", Repository.File(command[1].Value));
        var fit = (await FitRun.OnFileAsync("repairs", Repository.File(command[1].Value), command[2].Value)).Json;
        var solved = (await Cli.RunAsync("solve", "--json", "--config", folder.Write("appsettings.json", settings))).Json["packer-1"]!;

        static string Keys(JsonNode? machine) =>
            string.Join(' ', machine!["Components"]!.AsArray().Select(each => $"{each!["Name"]} {each["Shape"]} {each["Scale"]}"));
        FitRun.AssertAsks(question, page.Split('\n').Single(line => line.StartsWith("Not known:", StringComparison.Ordinal)));
        Assert.Equal(Keys(JsonNode.Parse(settings)!["Machines"]!["packer-1"]), Keys(fit["configuration"]!["component-age"]));
        Assert.StartsWith("Maintain belt at an age of", (string?)solved["summary"]);
    }

    [GeneratedRegex(@"^digitaltwin fit repairs (\S+) (.*) --plot", RegexOptions.Multiline)]
    private static partial Regex FitCommand();

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Settings();
}
