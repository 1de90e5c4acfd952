using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;
using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Configuration;

/// <summary>Reads the file and the environment into a <see cref="PlantConfiguration"/>, or throws with every error listed by key.</summary>
internal sealed class PlantLoader
{
    public static readonly string[] Sections =
    [
        "Mqtt", "Influx", "Storage", "Http", "Events", "Plant", "Calendars", "Crews", "Lines", "Schedule", "Machines", "Types", "Sources", "Webhooks",
        "Logging",
    ];

    /// <summary>Where the plant's messages are the clock, they may run ahead of the worker's by any time that leaves room for dates.</summary>
    private static readonly TimeSpan LongestSimulation = TimeSpan.FromDays(200 * 365.25);

    private readonly SettingsErrors _errors = new();
    private readonly SettingsBinder _binder;
    private readonly MachineBinder _machines;
    private readonly Site _site;
    private readonly SettingsNode _root;
    private readonly string _folder;

    private PlantLoader(SettingsNode root, string folder)
    {
        (_root, _folder) = (root, folder);
        _binder = new SettingsBinder(_errors);
        _site = Site.Bind(root, _errors);
        _machines = new MachineBinder(root["Types"], _errors, _site);
    }

    public static PlantConfiguration Load(string path)
    {
        // Taken before the file is read, so that an edit made at any moment since then is seen as one.
        var version = SettingsFile.Version(path);
        return Load(SettingsFile.Read(path), path) with { FileVersion = version };
    }

    public static PlantConfiguration Load(IEnumerable<KeyValuePair<string, string?>> keys, string? path)
    {
        var all = keys.Concat(SettingsFile.Environment(Sections)).ToList();
        var file = path is null ? null : Path.GetFullPath(path);
        var loader = new PlantLoader(SettingsNode.From(all), Path.GetDirectoryName(file) ?? Environment.CurrentDirectory);
        var logging = all.FindAll(pair => pair.Key.StartsWith("Logging:", StringComparison.OrdinalIgnoreCase));
        return loader.Read(file, path ?? "The configuration", logging);
    }

    private PlantConfiguration Read(string? file, string name, List<KeyValuePair<string, string?>> logging)
    {
        _binder.ReportUnknownKeys(_root, [.. Sections, "$schema"]);
        var (mqtt, influx, storage) = (Section<MqttOptions>("Mqtt"), Section<InfluxOptions>("Influx"), Section<StorageOptions>("Storage"));
        var configuration = new PlantConfiguration
        {
            Path = file,
            Mqtt = mqtt with
            {
                PasswordFile = Resolve(mqtt.PasswordFile),
                CaFile = Resolve(mqtt.CaFile),
                CertificateFile = Resolve(mqtt.CertificateFile),
                KeyFile = Resolve(mqtt.KeyFile),
            },
            Influx = influx with { TokenFile = Resolve(influx.TokenFile), PasswordFile = Resolve(influx.PasswordFile) },
            Storage = storage with { Directory = Resolve(storage.Directory)! },
            Http = Section<HttpOptions>("Http").WithPaths(Resolve),
            Events = Events(),
            Site = _site,
            Machines = Machines(),
            Sources = _root["Sources"].IsEmpty ? [] : _binder.Bind<IReadOnlyList<SourceOptions>>(_root["Sources"]) ?? [],
            SourcesRevision = StableHash.Of(string.Join('\n', _root["Sources"].Describe())),
            Patterns = Patterns(),
            Webhooks = Webhooks(),
            Logging = logging,
        };
        _machines.CheckKeysOfTypes();
        CheckMachinesOfSignals();
        CheckLogLevels(logging);
        _errors.ThrowIfAny(name);
        return configuration;
    }

    private T Section<T>(string name)
        where T : class, new() => _binder.Bind<T>(_root[name]) ?? new T();

    private EventOptions Events()
    {
        var events = Section<EventOptions>("Events");
        return events with
        {
            TimeZone = _root["Events"][nameof(events.TimeZone)].IsEmpty ? _site.TimeZone.Id : events.TimeZone,
            MaxClockAhead = _site.Clock == ClockKind.Events ? LongestSimulation : events.MaxClockAhead,
        };
    }

    private List<WebhookOptions> Webhooks()
    {
        var section = _root["Webhooks"];
        var receivers = section.IsEmpty ? [] : _binder.Bind<IReadOnlyList<WebhookOptions>>(section) ?? [];
        if (receivers.DistinctBy(receiver => receiver.Key()).Count() < receivers.Count)
        {
            _errors.Add(section.Path, "has two entries with the same Url, which would get every message twice.");
        }

        return [.. receivers.Select(receiver => receiver with { SecretFile = Resolve(receiver.SecretFile) })];
    }

    private string? Resolve(string? path) => path is null ? null : Path.GetFullPath(path.Replace("\0", "", StringComparison.Ordinal), _folder);

    private List<Machine> Machines()
    {
        var section = _root["Machines"];
        if (ObjectionTo(section) is { } objection)
        {
            _errors.Add(section.Path, objection);
            return [];
        }

        // Each has its own list of errors, so that a large plant is bound on every core and still reported in order.
        var bound = section.Children.AsParallel().AsOrdered().Select(node =>
        {
            var errors = new SettingsErrors();
            return (Machine: new MachineBinder(_root["Types"], errors, _site).Bind(node), Errors: errors.All);
        }).ToList();
        foreach (var error in bound.SelectMany(each => each.Errors))
        {
            _errors.Add(error.Key, error.Message);
        }

        return [.. bound.Select(each => each.Machine).OfType<Machine>()];
    }

    private string? ObjectionTo(SettingsNode machines)
    {
        // Ids may be numbers, so a list is told by an id inside its first entry.
        var isList = machines is { IsList: true, Children: [{ Key: "0" } first, ..] } && !(first["Id"].IsEmpty && first["Name"].IsEmpty);
        if (machines.Value is not null || isList)
        {
            return "must be a section, in { }, with a key for each machine's id.";
        }

        if (machines.Children.Count > MachineDirectory.MostMachines)
        {
            return $"has {machines.Children.Count:N0} machines, and one worker takes at most {MachineDirectory.MostMachines:N0}. "
                + "Divide the site between workers.";
        }

        var sourcesCreateMachines = _root["Sources"].Children.Any(source => !source["Type"].IsEmpty);
        return machines.IsEmpty && !sourcesCreateMachines ? "needs at least one machine." : null;
    }

    private List<Machine> Patterns()
    {
        var types = _root["Types"];
        var named = _root["Sources"].Children.Select(source => source["Type"]).Where(type => type.Value is not null).ToList();
        named.ForEach(type => CheckIsUnder(types, type));
        var used = named.Select(type => types[type.Value!]).Where(type => !type.IsEmpty).Distinct();
        return [.. used.Select(type => _machines.BindType(type.Key)).OfType<Machine>()];
    }

    /// <summary>A source with a Type may name machines that do not exist yet.</summary>
    private void CheckMachinesOfSignals()
    {
        var signals = _root["Sources"].Children.Where(source => source["Type"].IsEmpty).SelectMany(source => source["Signals"].Children);
        foreach (var signal in signals)
        {
            CheckIsUnder(_root["Machines"], signal["Machine"]);
        }
    }

    private void CheckIsUnder(SettingsNode section, SettingsNode reference)
    {
        if (reference.Value is { } name && section[name].IsEmpty)
        {
            var suggestion = Spelling.Suggest(name, section.Children.Select(each => each.Key));
            _errors.Add(reference.Path, $"{Spelling.Quote(name)} is not under {section.Key}. {suggestion}");
        }
    }

    private void CheckLogLevels(List<KeyValuePair<string, string?>> logging)
    {
        var levels = logging.Where(pair => pair.Key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase));
        foreach (var (key, value) in levels.Where(pair => !Enum.TryParse<LogLevel>(pair.Value, ignoreCase: true, out _)))
        {
            _errors.Add(key, $"must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}, but is {Spelling.Quote(value ?? "")}.");
        }
    }
}
