using System.Text.Json.Nodes;

namespace DigitalTwin.Testing;

/// <summary>Independently computed answers for the machines of the reference plant.</summary>
internal static class Reference
{
    public static string Plant { get; } = Repository.Fixture("reference/plant.json");

    public static JsonNode Expected(string machine) => JsonNode.Parse(File.ReadAllText(Repository.Fixture("reference/expected.json")))![machine]!;
}
