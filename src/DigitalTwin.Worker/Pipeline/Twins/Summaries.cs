using System.Collections.Concurrent;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>What the engine has committed of each machine, for any thread to read without touching a twin or the store.</summary>
internal sealed class Summaries
{
    private readonly ConcurrentDictionary<string, (MachineSummary? Advice, DateTimeOffset? LastHeard)> _latest = new(StringComparer.OrdinalIgnoreCase);
    private long _version;

    /// <summary>Counts the changes. It is 0 until the stored twins have been loaded.</summary>
    public long Version => Interlocked.Read(ref _version);

    public void Post(IEnumerable<HostedTwin> twins)
    {
        foreach (var twin in twins)
        {
            _latest[twin.Machine.Id] = (twin.Ledger.Summary, twin.Twin.State.LastHeard);
        }

        Interlocked.Increment(ref _version);
    }

    public MachineSummary Of(Machine machine)
    {
        var (advice, lastHeard) = _latest.GetValueOrDefault(machine.Id);
        return (advice ?? MachineSummary.Of(machine)) with { Machine = machine.Id, LastHeard = lastHeard?.UtcDateTime };
    }
}
