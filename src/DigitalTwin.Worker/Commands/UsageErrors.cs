using System.CommandLine;
using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands;

/// <summary>The parser's complaints about a command line, with what was probably meant.</summary>
internal static class UsageErrors
{
    public static string Describe(ParseResult parsed)
    {
        string?[] lines = [.. parsed.Errors.Select(error => error.Message), Hint(parsed), "Add --help for the usage."];
        return string.Join(Environment.NewLine, lines.OfType<string>());
    }

    private static string? Hint(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var stray = parsed.UnmatchedTokens is [var first, ..] ? first : null;
        if (stray is ['-', ..])
        {
            var flags = command.Options.Concat(parsed.RootCommandResult.Command.Options).Select(option => option.Name);
            return Spelling.Nearest(stray, flags) is { } flag ? $"Did you mean {flag}?" : null;
        }

        if (stray?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true)
        {
            return "A configuration file is named with --config.";
        }

        // Without a command, the root runs the worker; a group such as fit needs one.
        if (command.Subcommands.Count == 0 || (stray is null && command is RootCommand))
        {
            return null;
        }

        var names = command.Subcommands.Select(child => child.Name).ToList();
        return stray is not null && Spelling.Nearest(stray, names) is { } nearest
            ? $"Did you mean {nearest}?"
            : $"After '{command.Name}' comes one of {string.Join(", ", names)}.";
    }
}
