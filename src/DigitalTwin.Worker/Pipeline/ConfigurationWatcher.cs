using DigitalTwin.Core;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Reloads the file when it changes. It polls, because change notices do not cross container mounts or network drives.</summary>
internal sealed class ConfigurationWatcher(LiveConfiguration configuration, WorkerHealth health, TimeProvider time, ILogger<ConfigurationWatcher> log)
{
    private readonly (DateTime, long)? _atStart = configuration.Current.Path is { } path ? Version(path) : null;

    public async Task RunAsync(CancellationToken stop)
    {
        if (configuration.Current.Path is not { } path)
        {
            return;
        }

        var (loaded, seen) = (_atStart, _atStart);
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500), time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            // An editor may be halfway through saving, so the file must have stood still for one round.
            var now = Version(path);
            if (now == seen && now != loaded)
            {
                loaded = now;
                Reload(path);
            }

            seen = now;
        }
    }

    private static (DateTime, long)? Version(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return (File.GetLastWriteTimeUtc(file), RandomAccess.GetLength(file));
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void Reload(string path)
    {
        try
        {
            var edited = PlantLoader.Load(path);
            var waiting = configuration.Apply(edited);
            health.Clear(Part.Configuration);
            log.Reloaded(edited.Machines.Count);
            if (waiting.Count > 0)
            {
                log.NeedsRestart(waiting);
            }
        }
        catch (InputException bad)
        {
            health.Report(Part.Configuration, $"The edit was not applied, and the old configuration stays. {bad.Message}");
        }
    }
}
