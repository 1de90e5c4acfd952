using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Gateways.Sparkplug;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;
using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Configuration;

/// <summary>The whole configuration, known to be valid.</summary>
internal sealed record PlantConfiguration
{
    /// <summary>The file that it came from, if any.</summary>
    public required string? Path { get; init; }

    /// <summary>Of that file when it was read.</summary>
    public (DateTime Written, long Length)? FileVersion { get; init; }

    public required MqttOptions Mqtt { get; init; }

    public required InfluxOptions Influx { get; init; }

    public required StorageOptions Storage { get; init; }

    public required HttpOptions Http { get; init; }

    public required EventOptions Events { get; init; }

    public required Site Site { get; init; }

    public required IReadOnlyList<SourceOptions> Sources { get; init; }

    /// <summary>Tells whether an edit touched the sources.</summary>
    public required long SourcesRevision { get; init; }

    public required IReadOnlyList<Machine> Machines { get; init; }

    /// <summary>The types that sources create machines from.</summary>
    public required IReadOnlyList<Machine> Patterns { get; init; }

    public required IReadOnlyList<WebhookOptions> Webhooks { get; init; }

    /// <summary>The standard .NET section, left for the framework to read.</summary>
    public required IReadOnlyList<KeyValuePair<string, string?>> Logging { get; init; }

    public MachineDirectory CreateDirectory()
    {
        var directory = new MachineDirectory();
        directory.Configure(Machines, Patterns);
        return directory;
    }

    public MessageDecoder CreateDecoder(MachineDirectory directory, MappedMetrics? metrics = null) => new(Mqtt, Events, Sources, directory, metrics ?? new());

    /// <summary>The machine that a command names, or all of them.</summary>
    public IReadOnlyList<Machine> Choose(string? id) => id is null
        ? Machines
        : [Machines.FirstOrDefault(machine => machine.Id.Equals(id, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"There is no machine {Spelling.Quote(id)}. {Spelling.Suggest(id, Machines.Select(machine => machine.Id))}")];
}
