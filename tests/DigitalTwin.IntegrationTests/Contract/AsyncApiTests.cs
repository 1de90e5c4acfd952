using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Contract;

public class AsyncApiTests
{
    [Fact]
    public async Task The_document_fits_the_official_schema_and_spoiled_copies_do_not()
    {
        var scripts = Needs.NodeScripts();
        using var folder = new TemporaryFolder();
        var document = Repository.File("docs/asyncapi.json");
        var text = await File.ReadAllTextAsync(document, TestContext.Current.CancellationToken);
        (string Good, string Bad)[] spoilers =
            [("\"address\"", "\"topic\""), ("\"action\": \"send\"", "\"action\": \"publish\""), ("#/channels/wear", "#/channels/ware")];
        var spoiled = spoilers
            .Select((spoiler, index) => folder.Write($"spoiled-{index}", text.Replace(spoiler.Good, spoiler.Bad, StringComparison.Ordinal)))
            .ToList();

        await using var check = new ChildProcess("node", ["check-asyncapi.js", document, .. spoiled], scripts);
        await check.ExitAsync();

        var refused = check.Output.Split('\n').Select(line => line.Split(':')[0]);
        Assert.True(spoiled.Select(Path.GetFileName).SequenceEqual(refused), check.Output);
    }
}
