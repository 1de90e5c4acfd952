using System.Text.Json.Nodes;
using DigitalTwin.Worker.Commands;

namespace DigitalTwin.Testing;

/// <summary>Runs the command line inside the test process.</summary>
internal static class Cli
{
    public static Task<CliResult> RunAsync(params string[] arguments) => RunUntilAsync(arguments, CancellationToken.None);

    /// <param name="input">Stands for standard input.</param>
    public static Task<CliResult> PipeAsync(string input, params string[] arguments) => RunAsync(input, arguments, CancellationToken.None);

    /// <param name="stop">Stands for Ctrl+C.</param>
    public static Task<CliResult> RunUntilAsync(string[] arguments, CancellationToken stop) => RunAsync("", arguments, stop);

    private static async Task<CliResult> RunAsync(string input, string[] arguments, CancellationToken stop)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await CommandLine.RunAsync(arguments, new Terminal(output, error, input: new StringReader(input)), stop);
        return new CliResult(exitCode, output.ToString(), error.ToString());
    }
}

internal sealed record CliResult(int ExitCode, string Output, string Error)
{
    public JsonNode Json => ExitCode == 0
        ? JsonNode.Parse(Output)!
        : throw new InvalidOperationException($"The command ended with {ExitCode}: {Error}");
}
