using System.Collections.Concurrent;
using System.Diagnostics;

namespace DigitalTwin.Testing.Servers;

/// <summary>A process that a test started, with what it printed. It does not outlive the test.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = new();

    public ChildProcess(string program, IEnumerable<string> arguments, string? folder = null, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(Find(program) ?? program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        environment?.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public Process Process => _process;

    public string Output => string.Join('\n', _lines);

    public static string? Find(string program) => $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
        .FirstOrDefault(File.Exists);

    /// <summary>Runs a program to its end, which must be a success.</summary>
    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        await using var child = new ChildProcess(program, arguments);
        return await child.ExitAsync() == 0 ? child.Output : throw new InvalidOperationException($"{program} failed: {child.Output}");
    }

    public async Task WaitForAsync(string text)
    {
        await Wait.UntilAsync(() => _process.HasExited || Output.Contains(text, StringComparison.Ordinal), () => $"'{text}' in:\n{Output}");
        await (_process.HasExited ? _process.WaitForExitAsync() : Task.CompletedTask);
        if (!Output.Contains(text, StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"The process ended without printing '{text}':\n{Output}");
        }
    }

    public async Task<int> ExitAsync()
    {
        await Wait.UntilAsync(() => _process.HasExited, () => $"the end of:\n{Output}");
        await _process.WaitForExitAsync();
        return _process.ExitCode;
    }

    /// <summary>Asks the process to end, as a service manager would. Windows has no such signal, so there it is killed.</summary>
    public async Task<int> StopAsync()
    {
        await (OperatingSystem.IsWindows() ? KillAsync() : RunAsync("sh", "-c", $"kill -TERM {_process.Id}"));
        return await ExitAsync();
    }

    public Task KillAsync()
    {
        _process.Kill(entireProcessTree: false);
        return _process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            _lines.Enqueue(line.Data);
        }
    }
}
