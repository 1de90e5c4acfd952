using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Gateways.Sparkplug;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Configuration;

/// <summary>The configuration in force, with the machines and the decoder that follow from it. A reload replaces them.</summary>
internal sealed class LiveConfiguration
{
    private readonly MappedMetrics _metrics;
    private volatile PlantConfiguration _current;
    private volatile MessageDecoder _decoder;

    public LiveConfiguration(PlantConfiguration configuration, Store store)
    {
        _current = configuration;
        Machines = configuration.CreateDirectory();
        store.Twins.Discovered().ForEach(found => Machines.Discover(found.Machine, found.Type));
        _metrics = new MappedMetrics(store.Twins);
        _decoder = configuration.CreateDecoder(Machines, _metrics);
    }

    public event Action? Changed;

    public PlantConfiguration Current => _current;

    public MachineDirectory Machines { get; }

    public MessageDecoder Decoder => _decoder;

    /// <summary>Takes on the machines, types, sources, calendars and webhooks of an edit.</summary>
    /// <returns>The edited sections that only a restart can apply.</returns>
    public List<string> Apply(PlantConfiguration edited)
    {
        var old = _current;
        var applied = old with
        {
            Site = edited.Site,
            Webhooks = edited.Webhooks,
            Machines = edited.Machines,
            Patterns = edited.Patterns,
            Sources = edited.Sources,
            SourcesRevision = edited.SourcesRevision,
            Http = old.Http.WithAccessOf(edited.Http),
        };
        Machines.Configure(applied.Machines, applied.Patterns);

        // A new decoder would have to ask every Sparkplug node for its births again.
        _decoder = applied.SourcesRevision == old.SourcesRevision ? _decoder : applied.CreateDecoder(Machines, _metrics);
        _current = applied;
        Changed?.Invoke();
        (string Name, bool IsSame)[] sections =
        [
            ("Mqtt", old.Mqtt == edited.Mqtt), ("Influx", old.Influx == edited.Influx), ("Storage", old.Storage == edited.Storage),
            ("Http", applied.Http == edited.Http), ("Events", old.Events == edited.Events), ("Logging", old.Logging.SequenceEqual(edited.Logging)),
            ("Plant:Clock", old.Site.Clock == edited.Site.Clock),
        ];
        return [.. sections.Where(section => !section.IsSame).Select(section => section.Name)];
    }
}
