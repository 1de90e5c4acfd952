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
    Webhooks,
    Schedule,

    /// <summary>A bad edit. The worker goes on with the old configuration, so this does not make it unhealthy.</summary>
    Configuration,
}

/// <summary>What is wrong with each part of the worker now. A problem is logged when it starts or changes, not at every retry.</summary>
internal sealed class WorkerHealth(ILogger<WorkerHealth> log)
{
    private const string NotYetConnected = "The worker has not connected to the broker yet.";

    private readonly ConcurrentDictionary<(Part Part, string Subject), string> _problems = new() { [(Part.Broker, "")] = NotYetConnected };
    private readonly ConcurrentDictionary<string, bool> _warned = new();

    public IReadOnlyDictionary<Part, string> Problems => _problems.ToArray().OrderBy(problem => problem.Key)
        .GroupBy(problem => problem.Key.Part, problem => problem.Value).ToDictionary(part => part.Key, part => string.Join(' ', part));

    public bool IsHealthy => _problems.Keys.All(key => key.Part == Part.Configuration);

    /// <param name="subject">Tells apart the problems that a part can have at once.</param>
    public void Report(Part part, string problem, string subject = "")
    {
        if (_problems.GetValueOrDefault((part, subject)) != problem)
        {
            _problems[(part, subject)] = problem;
            log.Problem(problem);
        }
    }

    /// <summary>Logs a limit that the worker lives with, once and not at every connection. It leaves health green.</summary>
    public void Warn(string warning)
    {
        if (_warned.TryAdd(warning, true))
        {
            log.Problem(warning);
        }
    }

    public void Clear(Part part, string subject = "")
    {
        if (_problems.TryRemove((part, subject), out var problem) && problem != NotYetConnected && !Problems.ContainsKey(part))
        {
            log.Recovered(part);
        }
    }
}
