using System.CommandLine;
using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Commands;

namespace DigitalTwin.Tests.Contract;

public class CommandContractTests
{
    private static IEnumerable<(string Path, Command Command)> Commands => Below("", CommandLine.Build(new Terminal(TextWriter.Null, TextWriter.Null)));

    [Fact]
    public void Commands_and_flags_are_pinned() => Snapshot.Check("flags", Commands.SelectMany(each => Usage(each.Path, each.Command)));

    [Fact]
    public void Every_command_has_its_json_pinned()
    {
        string[] files = ["json-fields", "live-json-fields"];
        var pinned = files.SelectMany(file => File.ReadLines(Repository.Fixture($"contract/{file}.txt"))).ToList();

        Assert.All(
            Commands.Where(each => each.Command.Subcommands.Count == 0).Select(each => each.Path.Trim()),
            name => Assert.Contains(pinned, line => line.StartsWith(name, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Every_command_has_help_with_examples_that_parse()
    {
        var root = Commands.First().Command;
        foreach (var (path, command) in Commands)
        {
            var help = await Cli.RunAsync([.. path.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);
            Assert.Contains($"Examples:{Environment.NewLine}  digitaltwin{path}", help.Output);
            Assert.All((command as ExampleCommand)?.Examples ?? [], example => Assert.Empty(root.Parse(example.Replace('\'', '"')).Errors));
        }
    }

    [Theory]
    [InlineData("solve --machine lathe-3", "Did you mean lathe-1?")]
    [InlineData("slove", "Did you mean solve?")]
    [InlineData("solve --machin lathe-1", "Did you mean --machine?")]
    [InlineData("solve hall2.json", "named with --config")]
    [InlineData("fit inserts.csv", "one of wear, life, repairs")]
    [InlineData("backup no-such-folder/copy.db", "there is no folder")]
    [InlineData("demo --duration soon", "--duration must be a duration")]
    [InlineData("listen --topic a/#/b", "is not a topic filter")]
    [InlineData("init", "exists already")]
    public async Task Bad_input_ends_with_2_and_its_cause(string line, string cause)
    {
        var result = await Cli.RunAsync([.. line.Split(' '), "--config", Repository.File("appsettings.json")]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task Solve_gives_every_reference_value_and_a_table_for_every_policy()
    {
        var solved = (await Cli.RunAsync("solve", "--json", "--config", Reference.Plant)).Json.AsObject();
        var text = (await Cli.RunAsync("solve", "--config", Reference.Plant)).Output;

        foreach (var (id, solution) in solved)
        {
            var numbers =
                from plan in Reference.Expected(id).AsObject()
                where plan.Key != "front"
                from field in plan.Value!.AsObject()
                where field.Value is JsonValue
                select (Expected: (double)field.Value!, Actual: (double)solution![plan.Key]![field.Key]!);
            Assert.All(numbers, each => Near.Equal(each.Expected, each.Actual, id == "lathe-adaptive" ? 2e-3 : 1e-4));
        }

        text += (await Cli.RunAsync("solve", "--config", Repository.Fixture("reference/cycle.json"))).Output;
        Assert.All(PolicyCatalog.All, policy => Assert.Contains($"({policy.Name}, times in", text));
    }

    [Fact]
    public async Task The_fields_of_json_output_are_pinned()
    {
        using var folder = new TemporaryFolder();
        var config = folder.File("appsettings.json");
        var random = new Random(1);
        string History(string name, string heading, Func<int, int, string> row) =>
            folder.Write(name, string.Join('\n', Enumerable.Range(0, 120).Select(index => row(index / 10, index % 10)).Prepend(heading)));
        var wear = History("wear.csv", "unit,time,value", (unit, step) => $"u{unit},{5 * step},{0.04 * step + 0.02 * random.NextDouble()}");
        var lives = History("lives.csv", "time,failed", (_, step) => $"{100 * Math.Sqrt(-Math.Log(random.NextDouble()))},{Math.Sign(step)}");
        var repairs = History(
            "repairs.csv",
            "unit,time,event",
            (unit, step) => $"u{unit},{100 * Math.Sqrt(step + random.NextDouble())},{(step == 9 ? "end" : "failure")}");
        (string Name, string[] Arguments)[] runs =
        [
            ("init", ["init"]), ("check", ["check"]), ("backup", ["backup", folder.File("copy.db")]), ("set-aside", ["set-aside"]),
            ("fit wear", ["fit", "wear", wear, "--failure-level", "0.5", "--forecast-at", "60"]),
            ("fit life", ["fit", "life", lives, "--reliability-at", "50"]), ("fit repairs", ["fit", "repairs", repairs]),
            ("fit repairs --by", ["fit", "repairs", repairs, "--by", "unit"]),
            ("backtest", ["backtest", wear]), ("simulate", ["simulate", "--runs", "2", "--lives", "12"]),
        ];
        using (var store = Store.Open(new StorageOptions { Directory = folder.File("data") }))
        {
            store.InfluxOutbox.RemoveThrough(0, [new("line", "reason")], WearStream.Start);
        }

        var fields = new List<string>();
        foreach (var (name, arguments) in runs)
        {
            fields.AddRange(Snapshot.Shape((await Cli.RunAsync([.. arguments, "--json", "--config", config])).Json, name));
        }

        fields.AddRange(Snapshot.Shape((await Cli.PipeAsync("a long password", "user", "add", "planner", "--json", "--config", config)).Json, "user add"));
        var solved = (await Cli.RunAsync("solve", "--json", "--config", Reference.Plant)).Json.AsObject();
        fields.AddRange(solved.SelectMany(machine => Snapshot.Shape(machine.Value, $"solve {machine.Value!["policy"]}")));
        string[] plant = ["simulate", "--plant", "--runs", "2", "--weeks", "1", "--json", "--config", Repository.Fixture("small-hall.json")];
        fields.AddRange(Snapshot.Shape((await Cli.RunAsync(plant)).Json, "simulate --plant"));
        string[] whatIf = ["solve", "--json", "--config", Reference.Plant, "--machine", "press", "--sensitivity", "--vary", "Failures:Scale=100"];
        fields.AddRange(Snapshot.Shape((await Cli.RunAsync(whatIf)).Json["press"], "solve rate-plan"));
        Snapshot.Check("json-fields", fields.Select(field => System.Text.RegularExpressions.Regex.Replace(field, @"\.u\d+\.", ".*.")));
    }

    private static IEnumerable<string> Usage(string path, Command command)
    {
        yield return $"digitaltwin{path}{string.Concat(command.Arguments.Select(argument => $" {argument.Name}"))}";
        foreach (var option in command.Options)
        {
            // The short spellings of --help are the parser's own.
            foreach (var name in option.Aliases.Where(alias => alias.StartsWith("--", StringComparison.Ordinal)).Prepend(option.Name))
            {
                yield return $"digitaltwin{path} {name}{(option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "")}";
            }
        }
    }

    private static IEnumerable<(string Path, Command Command)> Below(string path, Command command) =>
        command.Subcommands.SelectMany(child => Below($"{path} {child.Name}", child)).Prepend((path, command));
}
