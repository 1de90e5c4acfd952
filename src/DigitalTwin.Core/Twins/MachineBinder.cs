using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Twins;

/// <summary>Reads a machine's settings, laid over those of its type, into its policy's options.</summary>
internal sealed class MachineBinder(SettingsNode types, SettingsErrors errors, Site site)
{
    private const string PolicyKey = nameof(MachineOptions.Policy);
    private const string TypeKey = nameof(MachineOptions.Type);

    private readonly SettingsBinder _binder = new(errors);

    public Machine? Bind(SettingsNode machine)
    {
        if (Machine.ObjectionToId(machine.Key) is { } objection)
        {
            errors.Add(machine.Path, $"{objection}.");
        }

        // A type need not be listed under Types: the name alone shares evidence.
        var type = machine[TypeKey].Value;
        var settings = type is null ? machine : machine.Over(types[type]);
        if (type is not null && types[type].IsEmpty && settings[PolicyKey].IsEmpty)
        {
            errors.Add(machine[TypeKey].Path, $"{Spelling.Quote(type)} is not under Types. {Spelling.Suggest(type, types.Children.Select(each => each.Key))}");
            return null;
        }

        return Bind(machine.Key, settings);
    }

    /// <summary>The pattern for machines that are created from a type alone, which must therefore be complete.</summary>
    public Machine? BindType(string type) =>
        Bind(type, types[type]) is { } pattern ? pattern with { Options = pattern.Options with { Type = type } } : null;

    /// <summary>Reports the keys of a type that no policy knows, even if no machine has that type yet.</summary>
    public void CheckKeysOfTypes()
    {
        var known = PolicyCatalog.All.SelectMany(policy => SettingsKey.Of(policy.OptionsType)).Select(key => key.Name).Distinct().ToList();
        foreach (var type in types.Children.Where(type => !errors.All.Any(error => error.Key.StartsWith(type.Path + ':', StringComparison.Ordinal))))
        {
            _binder.ReportUnknownKeys(type, known);
        }
    }

    private Machine? Bind(string id, SettingsNode settings)
    {
        var name = settings[PolicyKey];
        if (name.Value is null || PolicyCatalog.Find(name.Value) is not { } policy)
        {
            var names = PolicyCatalog.All.Select(each => each.Name);
            errors.Add(name.Path, name.Value is null
                ? $"is required: one of {string.Join(", ", names)}."
                : $"{Spelling.Quote(name.Value)} is not a policy. {Spelling.Suggest(name.Value, names)}");
            return null;
        }

        // What the plant sets for the machine counts as its settings, so that an edit there brings new advice too.
        var shared = new object?[] { site.Find(settings[nameof(MachineOptions.Calendar)], errors)?.Revision, site.Currency }.OfType<object>();
        var options = _binder.Bind(policy.OptionsType, settings) as MachineOptions;
        var (crew, line) = (settings["Maintenance"][nameof(MaintenanceOptions.Crew)], settings[nameof(MachineOptions.Line)]);
        site.Shared.Check(crew, line, options?.LongestJob * options?.TimeUnit.Hours() ?? 0, errors);
        shared = shared.Concat(options?.IsScheduled == true ? [site.Shared.Describe(line.Value), site.TimeZone.Id] : []);
        return options is null
            ? null
            : new Machine(id, policy, options with { Site = site }, StableHash.Of(string.Join('\n', settings.Describe().Concat(shared))));
    }
}
