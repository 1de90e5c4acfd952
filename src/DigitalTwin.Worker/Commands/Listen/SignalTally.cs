using DigitalTwin.Connectors.Gateways;

namespace DigitalTwin.Worker.Commands.Listen;

/// <summary>A signal's count, with its last value and what became of that.</summary>
internal sealed record HeardSignal(string Topic, string Name, long Count, string Value, DateTime? Time, string Outcome);

/// <summary>The samples heard so far, counted by topic, name and outcome.</summary>
internal sealed class SignalTally
{
    public const int MostSignals = 2000;

    private const string Rejected = "rejected";

    private readonly Dictionary<(string Topic, string Name, string Outcome), HeardSignal> _signals = [];

    public bool IsFull => _signals.Count == MostSignals;

    public void Add(string topic, SampleTrace trace)
    {
        // Rejections quote their value, so they are one row whatever their text.
        var key = (topic, trace.Name, trace.Outcome.StartsWith(Rejected, StringComparison.Ordinal) ? Rejected : trace.Outcome);
        if (_signals.TryGetValue(key, out var before) || !IsFull)
        {
            _signals[key] = new HeardSignal(topic, trace.Name, (before?.Count ?? 0) + 1, trace.Value, trace.Time?.UtcDateTime, trace.Outcome);
        }
    }

    public List<HeardSignal> InOrder() =>
        [.. _signals.Values.OrderBy(signal => signal.Topic, StringComparer.Ordinal).ThenBy(signal => signal.Name, StringComparer.Ordinal)];
}
