using System.Collections.Concurrent;

namespace DigitalTwin.Core.Twins;

/// <summary>The machines of a plant by id, ignoring case: those configured, and those created from a type when first seen.</summary>
internal sealed class MachineDirectory
{
    /// <summary>Twice what one worker is measured to serve.</summary>
    public const int MostMachines = 20_000;

    private readonly ConcurrentDictionary<string, (string Id, string Type)> _discovered = new(StringComparer.OrdinalIgnoreCase);
    private volatile Snapshot _known = new([], []);

    public IEnumerable<Machine> All => _known.Machines.Keys.Union(_discovered.Keys, StringComparer.OrdinalIgnoreCase).Select(Find).OfType<Machine>();

    public IEnumerable<string> ConfiguredIds => _known.Machines.Keys;

    /// <param name="patterns">What a machine of each type is created from; their ids are the types' names.</param>
    public void Configure(IEnumerable<Machine> machines, IEnumerable<Machine> patterns) => _known = new(
        machines.ToDictionary(machine => machine.Id, StringComparer.OrdinalIgnoreCase),
        patterns.ToDictionary(pattern => pattern.Id, StringComparer.OrdinalIgnoreCase));

    public Machine? Find(string id)
    {
        var known = _known;
        return known.Machines.GetValueOrDefault(id)
            ?? (_discovered.TryGetValue(id, out var found) && known.Patterns.TryGetValue(found.Type, out var pattern) ? pattern with { Id = found.Id } : null);
    }

    public void Discover(string id, string type) => _discovered[id] = (id, type);

    /// <summary>Whether one more machine of the type stays within both the given limit and the worker's.</summary>
    public bool HasRoom(string type, int limit) => _known.Machines.Count + _discovered.Count < MostMachines
        && (_discovered.Count < limit || _discovered.Count(found => found.Value.Type.Equals(type, StringComparison.OrdinalIgnoreCase)) < limit);

    private sealed record Snapshot(Dictionary<string, Machine> Machines, Dictionary<string, Machine> Patterns);
}
