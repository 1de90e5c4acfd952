using System.Text.Json.Nodes;

namespace DigitalTwin.Tests.Contract;

public class NoticesTests
{
    [Fact]
    public void Every_package_that_ships_with_the_program_has_a_notice()
    {
        var named = File.ReadLines(Repository.File("THIRD-PARTY-NOTICES.md"))
            .Where(line => line.StartsWith('|'))
            .SelectMany(row => row.Split('|')[1].Split(',', StringSplitOptions.TrimEntries));
        var shipped = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "digitaltwin.deps.json")))!["libraries"]!.AsObject()
            .Where(library => (string?)library.Value!["type"] == "package")
            .Select(library => library.Key)
            .ToList();

        Assert.NotEmpty(shipped);
        Assert.DoesNotContain(shipped, package => !named.Any(name => package.StartsWith(name, StringComparison.Ordinal)));
    }
}
