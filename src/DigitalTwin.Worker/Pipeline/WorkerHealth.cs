using System.Collections.Concurrent;

namespace DigitalTwin.Worker.Pipeline;

internal enum Part
{
    Broker,
    Storage,

    /// <summary>Intake, which stops when the store has no room.</summary>
    Intake,
    Publishing,
    Influx,

    /// <summary>A bad edit. The worker goes on with the old configuration, so this does not make it unhealthy.</summary>
    Configuration,
}

/// <summary>What is wrong with each part of the worker now. A problem is logged when it starts or changes, not at every retry.</summary>
internal sealed class WorkerHealth(ILogger<WorkerHealth> log)
{
    private const string NotYetConnected = "The worker has not connected to the broker yet.";

    private readonly ConcurrentDictionary<Part, string> _problems = new() { [Part.Broker] = NotYetConnected };

    public IReadOnlyDictionary<Part, string> Problems => _problems;

    public bool IsHealthy => _problems.Keys.All(part => part == Part.Configuration);

    public void Report(Part part, string problem)
    {
        if (_problems.GetValueOrDefault(part) != problem)
        {
            _problems[part] = problem;
            log.Problem(problem);
        }
    }

    public void Clear(Part part)
    {
        if (_problems.TryRemove(part, out var problem) && problem != NotYetConnected)
        {
            log.Recovered(part);
        }
    }
}
