using System.Collections.Concurrent;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>What the engine has committed of each machine, for any thread to read without touching a twin or the store.</summary>
internal sealed class Summaries
{
    private readonly ConcurrentDictionary<string, Entry> _latest = new(StringComparer.OrdinalIgnoreCase);
    private long _version;

    /// <summary>Counts the changes. It is 0 until the stored twins have been loaded.</summary>
    public long Version => Interlocked.Read(ref _version);

    public void Post(IEnumerable<HostedTwin> twins)
    {
        foreach (var twin in twins)
        {
            _latest[twin.Machine.Id] = new Entry(twin.Machine, twin.Ledger.Summary, twin.Twin.State.LastHeard);
        }

        Interlocked.Increment(ref _version);
    }

    public MachineSummary Of(Machine machine) => _latest.GetValueOrDefault(machine.Id)?.Row ?? MachineSummary.Of(machine);

    /// <summary>Its row is made when it is first asked for, so neither a stream of readings nor a board that polls copies summaries over and over.</summary>
    private sealed class Entry(Machine machine, MachineSummary? advice, DateTimeOffset? lastHeard)
    {
        private MachineSummary? _row;

        public MachineSummary Row => _row ??= (advice ?? MachineSummary.Of(machine)) with { Machine = machine.Id, LastHeard = lastHeard?.UtcDateTime };
    }
}
