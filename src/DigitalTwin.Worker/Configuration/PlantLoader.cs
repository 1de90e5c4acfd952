using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Influx;
using DigitalTwin.Connectors.Mqtt;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Configuration;

/// <summary>Reads the file and the environment into a <see cref="PlantConfiguration"/>, or throws with every error listed by key.</summary>
internal sealed class PlantLoader
{
    public static readonly string[] Sections = ["Mqtt", "Influx", "Storage", "Http", "Events", "Machines", "Types", "Sources", "Logging"];

    private readonly SettingsErrors _errors = new();
    private readonly SettingsBinder _binder;
    private readonly MachineBinder _machines;
    private readonly SettingsNode _root;
    private readonly string _folder;

    private PlantLoader(SettingsNode root, string folder)
    {
        (_root, _folder) = (root, folder);
        _binder = new SettingsBinder(_errors);
        _machines = new MachineBinder(root["Types"], _errors);
    }

    public static PlantConfiguration Load(string path) => Load(SettingsFile.Read(path), path);

    public static PlantConfiguration Load(IEnumerable<KeyValuePair<string, string?>> keys, string? path)
    {
        var all = keys.Concat(SettingsFile.Environment(Sections)).ToList();
        var file = path is null ? null : Path.GetFullPath(path);
        var loader = new PlantLoader(SettingsNode.From(all), Path.GetDirectoryName(file) ?? Environment.CurrentDirectory);
        return loader.Read(file, path ?? "The configuration", all.FindAll(pair => pair.Key.StartsWith("Logging:", StringComparison.OrdinalIgnoreCase)));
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
            Http = Section<HttpOptions>("Http"),
            Events = Section<EventOptions>("Events"),
            Machines = Machines(),
            Sources = _root["Sources"].IsEmpty ? [] : _binder.Bind<IReadOnlyList<SourceOptions>>(_root["Sources"]) ?? [],
            SourcesRevision = StableHash.Of(string.Join('\n', _root["Sources"].Describe())),
            Patterns = Patterns(),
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

    private string? Resolve(string? path) => path is null ? null : Path.GetFullPath(path.Replace("\0", "", StringComparison.Ordinal), _folder);

    private List<Machine> Machines()
    {
        var section = _root["Machines"];
        var objection = section.Value is not null || section.Children is [{ Key: "0" } first, ..] && section.IsList && !(first["Id"].IsEmpty && first["Name"].IsEmpty)
                ? "must be a section, in { }, with a key for each machine's id."
            : section.Children.Count > MachineDirectory.MostMachines
                ? $"has {section.Children.Count:N0} machines, and one worker takes at most {MachineDirectory.MostMachines:N0}. Divide the site between workers."
            : section.IsEmpty && _root["Sources"].Children.All(source => source["Type"].IsEmpty) ? "needs at least one machine."
            : null;
        if (objection is not null)
        {
            _errors.Add(section.Path, objection);
            return [];
        }

        return [.. section.Children.Select(_machines.Bind).OfType<Machine>()];
    }

    private List<Machine> Patterns()
    {
        var types = _root["Types"];
        var named = _root["Sources"].Children.Select(source => source["Type"]).Where(type => type.Value is not null).ToList();
        foreach (var type in named.Where(type => types[type.Value!].IsEmpty))
        {
            _errors.Add(type.Path, $"{Spelling.Quote(type.Value!)} is not under Types. {Spelling.Suggest(type.Value!, types.Children.Select(each => each.Key))}");
        }

        return [.. named.Select(type => types[type.Value!]).Where(type => !type.IsEmpty).Distinct().Select(type => _machines.BindType(type.Key)).OfType<Machine>()];
    }

    private void CheckMachinesOfSignals()
    {
        var machines = _root["Machines"];
        var named = _root["Sources"].Children.Where(source => source["Type"].IsEmpty).SelectMany(source => source["Signals"].Children).Select(signal => signal["Machine"]);
        foreach (var machine in named.Where(machine => machine.Value is { } id && machines[id].IsEmpty))
        {
            _errors.Add(machine.Path, $"{Spelling.Quote(machine.Value!)} is not under Machines. {Spelling.Suggest(machine.Value!, machines.Children.Select(each => each.Key))}");
        }
    }

    private void CheckLogLevels(List<KeyValuePair<string, string?>> logging)
    {
        foreach (var (key, value) in logging.Where(pair => pair.Key.Contains(":LogLevel:", StringComparison.OrdinalIgnoreCase) && !Enum.TryParse<LogLevel>(pair.Value, true, out _)))
        {
            _errors.Add(key, $"must be one of {string.Join(", ", Enum.GetNames<LogLevel>())}, but is {Spelling.Quote(value ?? "")}.");
        }
    }
}
