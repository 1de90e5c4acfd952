using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>The twins in memory, and which of them share evidence.</summary>
internal sealed class Fleet(LiveConfiguration configuration, Store store)
{
    /// <summary>A machine learns from this many others of its type: those that were advised last.</summary>
    public const int MostPeers = 16;

    private Dictionary<string, HostedTwin> _twins = new(StringComparer.OrdinalIgnoreCase);
    private Dictionary<string, List<HostedTwin>> _recentByType = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyCollection<HostedTwin> Twins => _twins.Values;

    /// <summary>Matches the twins to the configuration. The stored state of a machine that is no longer in it stays in the store.</summary>
    public void Reconfigure()
    {
        var old = _twins;
        _twins = ParallelWork.Map([.. configuration.Machines.All], machine => Renew(old.GetValueOrDefault(machine.Id), machine))
            .ToDictionary(twin => twin.Machine.Id, StringComparer.OrdinalIgnoreCase);
        _recentByType = Twins.Where(twin => twin.Machine.Options.Type is not null)
            .GroupBy(twin => twin.Machine.Options.Type!, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(
                type => type.Key,
                type => type.Where(twin => twin.Ledger.AdvisedAt > 0).OrderBy(twin => twin.Ledger.AdvisedAt).TakeLast(MostPeers + 1).ToList(),
                StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Null for a machine that has been taken out of the configuration.</summary>
    public HostedTwin? Find(string id)
    {
        if (!_twins.TryGetValue(id, out var twin) && configuration.Machines.Find(id) is { } machine)
        {
            _twins[id] = twin = Renew(null, machine);
            if (machine.Options.Type is { } type)
            {
                _recentByType.TryAdd(type, []);
            }
        }

        return twin;
    }

    /// <summary>The same for twins that see each other's evidence.</summary>
    public object PartitionOf(HostedTwin twin) => (object?)Recent(twin) ?? twin;

    /// <summary>Notes that the twin is being advised, and returns the evidence of its peers.</summary>
    public IReadOnlyList<IPeerEvidence> Consult(HostedTwin twin)
    {
        twin.Ledger.AdvisedAt = twin.Ledger.Sequence;
        if (Recent(twin) is not { } recent)
        {
            return [];
        }

        recent.Remove(twin);
        recent.RemoveRange(0, Math.Max(0, recent.Count - MostPeers));
        var evidence = recent.Select(peer => peer.Twin.Evidence).OfType<IPeerEvidence>().ToList();
        recent.Add(twin);

        // Its own is worked out now, so that no peer has to look into it while it is being advised.
        _ = twin.Twin.Evidence;
        return evidence;
    }

    /// <summary>Gives the evidence that <see cref="Consult"/> would, and notes nothing.</summary>
    public Func<IReadOnlyList<IPeerEvidence>> PeersOf(HostedTwin twin) =>
        () => [.. (Recent(twin) ?? []).Where(peer => peer != twin).TakeLast(MostPeers).Select(peer => peer.Twin.Evidence).OfType<IPeerEvidence>()];

    private List<HostedTwin>? Recent(HostedTwin twin) => twin.Machine.Options.Type is { } type ? _recentByType[type] : null;

    private HostedTwin Renew(HostedTwin? twin, Machine machine)
    {
        if (twin is not null && (twin.Machine.Revision, twin.Machine.Id) != (machine.Revision, machine.Id))
        {
            twin.Ordered.Reconfigure(machine);
        }

        return twin ?? HostedTwin.Load(machine, configuration.Current.Events, store);
    }
}
