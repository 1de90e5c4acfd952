extern alias SchemaLibrary;

using System.Text.Json;
using System.Text.Json.Nodes;
using SchemaLibrary::Json.Schema;

namespace DigitalTwin.Tests.Contract;

internal static class Schemas
{
    public static JsonNode Read(string file) => JsonNode.Parse(
        File.ReadAllText(Repository.File(file)), documentOptions: new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true })!;

    /// <summary>A function that lists what is wrong with a document.</summary>
    public static Func<JsonNode, List<string>> Validator(JsonNode schema)
    {
        var built = JsonSchema.FromText(schema.ToJsonString(), new BuildOptions { SchemaRegistry = new(), Dialect = Dialect.Draft07 });
        var asList = new EvaluationOptions { OutputFormat = OutputFormat.List };
        return document => built.Evaluate(JsonSerializer.SerializeToElement(document), asList) is { IsValid: false } result
            ? [.. result.Details!.SelectMany(detail => detail.Errors?.Values.Select(error => $"{detail.InstanceLocation}: {error}") ?? [])]
            : [];
    }
}
