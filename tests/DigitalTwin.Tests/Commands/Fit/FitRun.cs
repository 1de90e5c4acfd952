using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace DigitalTwin.Tests.Commands.Fit;

/// <summary>Runs <c>fit</c> on a history, with its flags written as on a command line.</summary>
internal static class FitRun
{
    public static Task<CliResult> OnFileAsync(string kind, string path, string flags = "") =>
        Cli.RunAsync(["fit", kind, path, "--json", .. CommandLineParser.SplitCommandLine(flags.Replace('\'', '"'))]);

    /// <param name="rows">The lines of the file, with " / " between them.</param>
    public static async Task<CliResult> OnRowsAsync(string kind, string rows, string flags = "")
    {
        using var folder = new TemporaryFolder();
        return await OnFileAsync(kind, folder.Write("history.csv", rows.Replace(" / ", "\n", StringComparison.Ordinal)), flags);
    }

    public static List<string> Codes(this JsonNode fit) => [.. fit["warnings"]!.AsArray().Select(warning => (string)warning!["code"]!)];

    /// <summary>The log-likelihood differs for almost any other reading of the rows.</summary>
    public static void AssertSame(JsonNode expected, JsonNode actual) => Assert.All(
        ["failures", "runningTime", "logLikelihood", "shape", "scale"], field => Assert.Equal(1, (double)actual[field]! / (double)expected[field]!, 1e-6));

    public static void AssertAsks(CliResult result, params string[] parts)
    {
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.All(parts, part => Assert.Contains(part, result.Error));
    }
}
