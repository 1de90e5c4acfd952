using System.CommandLine;
using System.CommandLine.Help;
using DigitalTwin.Core;
using DigitalTwin.Worker.Commands.Demo;
using DigitalTwin.Worker.Commands.Fit;
using DigitalTwin.Worker.Commands.Listen;
using DigitalTwin.Worker.Commands.Proof;
using DigitalTwin.Worker.Commands.Solve;

namespace DigitalTwin.Worker.Commands;

/// <summary>The list of commands, and the mapping of their failures to exit codes.</summary>
internal static class CommandLine
{
    /// <summary>Covers the worker's drain, its last commit and its goodbye to the broker, twice over.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(20);

    public static RootCommand Build(Terminal terminal)
    {
        var common = new CommonOptions();
        var root = new RootCommand("Lot size and preventive-maintenance advice from a plant's wear readings and production counts.")
        {
            common.Config,
            common.Json,
            RunCommand.Create(common, terminal),
            DemoCommand.Create(common, terminal),
            InitCommand.Create(common, terminal),
            CheckCommand.Create(common, terminal),
            ListenCommand.Create(common, terminal),
            SolveCommand.Create(common, terminal),
            FitCommand.Create(common, terminal),
            BacktestCommand.Create(common, terminal),
            SimulateCommand.Create(common, terminal),
            UserCommand.Create(common, terminal),
            BackupCommand.Create(common, terminal),
            SetAsideCommand.Create(common, terminal),
        };
        root.SetAction((parsed, stop) => RunCommand.RunAsync(common, terminal, parsed, stop));
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Build(terminal).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new InputException(UsageErrors.Describe(parsed));
            }

            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = StopTimeout,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (InputException bad)
        {
            terminal.Error.WriteLine(bad.Message);
            return ExitCodes.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped before the command had finished.");
            return ExitCodes.Failed;
        }
        catch (Exception failure)
        {
            terminal.Error.WriteLine(failure is IOException or UnauthorizedAccessException ? failure.Message : failure.ToString());
            return ExitCodes.Failed;
        }
    }
}
