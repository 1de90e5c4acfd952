using System.CommandLine;
using DigitalTwin.Worker.Hosting;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Commands;

internal static class RunCommand
{
    public static Command Create(CommonOptions common, Terminal terminal)
    {
        var command = new ExampleCommand(
            "run", "Run the worker until it is stopped. This is the default.", "run --config /etc/digitaltwin/appsettings.json", "run");
        command.SetAction((parsed, stop) => RunAsync(common, terminal, parsed, stop));
        return command;
    }

    public static async Task RunAsync(CommonOptions common, Terminal terminal, ParseResult parsed, CancellationToken stop)
    {
        var isJson = parsed.GetValue(common.Json);
        await using var worker = new WorkerHost(common.Load(parsed), isQuiet: isJson);
        await worker.StartAsync(CancellationToken.None);
        await worker.WaitForStopAsync(stop);
        if (isJson)
        {
            var counters = worker.Get<WorkerCounters>();
            terminal.Json(new { Messages = counters.Messages.Value, Rejected = counters.Rejected.Value, Decisions = counters.Decisions.Value });
        }
    }
}
