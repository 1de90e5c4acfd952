using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace DigitalTwin.Worker.Hosting;

/// <summary>The time, the level and the message. The standard format puts a class name and a number before each, which tell an engineer nothing.</summary>
internal sealed class PlainLogFormatter(TimeProvider time) : ConsoleFormatter(FormatName)
{
    public const string FormatName = "plain";

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var level = logEntry.LogLevel switch { >= LogLevel.Error => "error", LogLevel.Warning => "warn", LogLevel.Information => "info", _ => "debug" };
        var text = $"{logEntry.Formatter(logEntry.State, logEntry.Exception)}\n{logEntry.Exception}".TrimEnd();

        // Further lines are indented, so that text from a message cannot pass for an entry of its own.
        textWriter.WriteLine($"{time.GetLocalNow():yyyy-MM-dd HH:mm:ss} {level,-5} {text.ReplaceLineEndings(Environment.NewLine + "    ")}");
    }
}
