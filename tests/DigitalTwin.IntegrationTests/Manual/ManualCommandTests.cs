using System.Text.RegularExpressions;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Testing.Servers;

namespace DigitalTwin.IntegrationTests.Manual;

/// <summary>The manual's commands, typed into a shell. The getting-started page is run as a whole, by .ci/newcomer.</summary>
public partial class ManualCommandTests
{
    /// <summary>Leaves out the mere mentions: a group's name, and a command that trails off.</summary>
    public static TheoryData<string> Commands =>
    [
        .. ManualPage.All.Where(page => page.Name != "docs/getting-started.md")
            .SelectMany(page => page.Commands("digitaltwin"))
            .Where(command => command != "digitaltwin fit" && !command.Contains("...", StringComparison.Ordinal))
            .Distinct(),
    ];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_command_of_the_program_runs(string command)
    {
        Needs.Program("sh", "dash");
        Assert.SkipWhen(command.Contains("$DIGITALTWIN_DATA", StringComparison.Ordinal) && !PublicData.IsPresent, PublicData.Missing);
        using var folder = new TemporaryFolder();
        Furnish(folder, command);
        await using var broker = await Needs.MosquittoAsync();
        var environment = new Dictionary<string, string>
        {
            ["PROGRAM"] = TestWorker.Program,
            ["Mqtt__Host"] = "127.0.0.1",
            ["Mqtt__Port"] = $"{broker.Port}",
            ["Http__Url"] = $"http://127.0.0.1:{Ports.Next()}",
        };

        var script = $"digitaltwin() {{ exec dotnet \"$PROGRAM\" \"$@\"; }}\n{Shortened(command)}";
        await using var shell = new ChildProcess("sh", ["-c", script], folder.Path, environment);
        if (command.StartsWith("digitaltwin run", StringComparison.Ordinal))
        {
            await shell.WaitForAsync("Connected to the broker");
            await shell.StopAsync();
        }

        Assert.True(await shell.ExitAsync() == 0, shell.Output);
        Assert.All(Written().Matches(command), file => Assert.True(File.Exists(folder.File(file.Value)), file.Value));
    }

    /// <summary>These take minutes, or are this test run, so only what they name is checked.</summary>
    [Fact]
    public void The_projects_benchmarks_and_tests_that_dotnet_is_given_exist()
    {
        var sources = Directory.GetFiles(Repository.File("tests"), "*.cs", SearchOption.AllDirectories);
        var benchmarks = sources.Where(file => file.EndsWith("Benchmark.cs", StringComparison.Ordinal)).Select(File.ReadAllText).ToList();
        var commands = string.Join('\n', ManualPage.All.SelectMany(page => page.Commands("dotnet")));
        List<string> Named(string pattern) => [.. Regex.Matches(commands, pattern).SelectMany(match => match.Groups[1].Value.Split('|'))];

        var (projects, names, filters) = (Named(@"((?:src|tests)/\S+)"), Named("Benchmarks -- ([a-z-]+)"), Named(@"--filter ""?([\w|]+)"));

        Assert.All([projects, names, filters], Assert.NotEmpty);
        Assert.All(projects, project => Assert.True(Directory.Exists(Repository.File(project)), project));
        Assert.All(names, name => Assert.Contains(benchmarks, source => source.Contains($"Name => \"{name}\"", StringComparison.Ordinal)));
        Assert.All(filters, filter => Assert.Contains(sources, file => file.Contains(filter, StringComparison.Ordinal)));
    }

    [Fact]
    public void The_broker_settings_are_among_those_that_the_stack_is_tested_with() => Assert.Subset(
        File.ReadLines(Repository.File("deploy/mosquitto/mosquitto.conf")).ToHashSet(),
        Assert.Single(ManualPage.Read("docs/brokers.md").Blocks("conf")).Trim().Split('\n').ToHashSet());

    [Fact]
    public void What_cannot_be_run_here_is_on_the_page_that_says_so()
    {
        var page = Assert.Single(
            ManualPage.All, each => each.Commands("docker").Any() || each.Commands("sudo").Any() || each.Blocks("powershell").Any());

        Assert.Contains("**were not run**", page.Text);
    }

    /// <summary>The same command over a moment, over a few lives, or with what it would ask for.</summary>
    private static string Shortened(string command) => command.Split(' ')[1] switch
    {
        "demo" or "listen" => $"{Length().Replace(command, "")} --duration 100ms",
        "simulate" when command.Contains("--plant", StringComparison.Ordinal) => $"{Length().Replace(command, "")} --runs 2 --weeks 1",
        "simulate" => $"{Length().Replace(command, "")} --runs 2 --lives 4",
        "user" => $"echo 'a long password' | {command}",
        _ => command,
    };

    /// <summary>Gives the folder what a checkout has, a store, and the histories that the command names.</summary>
    private static void Furnish(TemporaryFolder folder, string command)
    {
        if (command.StartsWith("digitaltwin init", StringComparison.Ordinal))
        {
            return;
        }

        File.Copy(Repository.File("appsettings.json"), folder.File("appsettings.json"));
        Directory.CreateSymbolicLink(folder.File("examples"), Repository.File("examples"));
        Directory.CreateSymbolicLink(folder.File("tests"), Repository.File("tests"));
        Store.Open(new StorageOptions { Directory = folder.File("data") }).Dispose();
        foreach (var file in History().Matches(command).Select(match => match.Value))
        {
            folder.Write(file, StandIns.For(file, command));
        }
    }

    [GeneratedRegex(@" --(duration|runs|lives|weeks) \S+")]
    private static partial Regex Length();

    [GeneratedRegex(@"(?<= )[\w-]+\.csv|(?<=fit \w+ )FILE")]
    private static partial Regex History();

    [GeneratedRegex(@"(?<=(--report|--plot|backup) )\S+")]
    private static partial Regex Written();
}
