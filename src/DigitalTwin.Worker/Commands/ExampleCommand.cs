using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace DigitalTwin.Worker.Commands;

/// <summary>A command whose help ends with examples, each given without the program's name.</summary>
internal sealed class ExampleCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;
}

/// <summary>The standard help, followed by the examples of a command, or the first of each of its subcommands.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = (command as ExampleCommand)?.Examples
            ?? command.Subcommands.OfType<ExampleCommand>().SelectMany(child => child.Examples.Take(1));
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  digitaltwin {example}");
        }

        return exitCode;
    }
}
