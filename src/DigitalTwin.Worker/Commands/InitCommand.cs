using System.CommandLine;
using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Commands;

internal static class InitCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var example = new Option<string>("--example") { Description = "Start from the example of a policy, or from a pump, which makes no lots" };
        example.AcceptOnlyFromAmong([.. ShippedFiles.ExampleNames]);
        var command = new ExampleCommand(
            "init", "Write a commented configuration to start from, and its schema for editors.", "init", "init --example pump --config hall2.json")
        {
            example,
        };
        command.SetAction(parsed =>
        {
            var path = Path.GetFullPath(parsed.GetRequiredValue(common.Config));
            if (Path.Exists(path))
            {
                throw new InputException($"{path} exists already, and was left as it is. Name another file with --config.");
            }

            var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName;
            File.WriteAllText(Path.Combine(folder, ShippedFiles.SchemaName), ShippedFiles.Schema);
            File.WriteAllText(path, parsed.GetValue(example) is { } name
                ? $"{{\n  \"$schema\": \"./{ShippedFiles.SchemaName}\",\n{ShippedFiles.Example(name)[1..]}"
                : ShippedFiles.Starter);
            if (parsed.GetValue(common.Json))
            {
                terminal.Json(new { File = path });
            }
            else
            {
                terminal.Line($"Wrote {path}. Describe your machines in it, then try the commands check, solve and run.");
            }
        });
        return command;
    }
}
