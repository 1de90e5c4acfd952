using DigitalTwin.Core;
using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>One machine's keys, with those of its type laid under them. An edit is bound as the file would be, so it is checked and solved alike.</summary>
internal sealed class MachineSettings
{
    private readonly string _id;
    private readonly Site _site;
    private readonly List<KeyValuePair<string, string?>> _pairs;

    public MachineSettings(SettingsNode root, Machine machine)
        : this(machine.Id, machine.Options.Site, [.. Pairs(root["Machines"][machine.Id].Over(root["Types"][machine.Options.Type ?? ""]), "")])
    {
    }

    private MachineSettings(string id, Site site, List<KeyValuePair<string, string?>> pairs) => (_id, _site, _pairs) = (id, site, pairs);

    public SettingsNode Tree => SettingsNode.From(_pairs);

    /// <summary>With everything at or below the key replaced by these values, whose keys start with it.</summary>
    public MachineSettings With(string key, IEnumerable<KeyValuePair<string, string?>> values) =>
        new(_id, _site, [.. _pairs.Where(pair => !$"{pair.Key}:".StartsWith($"{key}:", StringComparison.OrdinalIgnoreCase)), .. values]);

    /// <summary>Throws with every error, each by its key.</summary>
    public Machine Bind()
    {
        var root = SettingsNode.From(_pairs.Select(pair => KeyValuePair.Create($"{_id}:{pair.Key}", pair.Value)));
        var errors = new SettingsErrors();
        var machine = new MachineBinder(SettingsNode.From([]), errors, _site).Bind(root[_id]);
        return errors.All.Count == 0 ? machine! : throw new InputException(string.Join(' ', errors.All.Select(error => $"{error}"[(_id.Length + 1)..])));
    }

    /// <summary>A key as the user typed it, where an entry of a list may go by its name, in the form that the configuration has.</summary>
    /// <returns>The key, or else why the machine has none such.</returns>
    public (string? Key, string? Objection) Resolve(string typed, Type options)
    {
        var (type, node, path) = (options, Tree, new List<string>());
        foreach (var part in typed.Split(':', StringSplitOptions.TrimEntries))
        {
            var above = path.Count == 0 ? "this machine" : string.Join(':', path);
            if (SettingsKey.ItemType(type) is { } item)
            {
                var entry = node.Children.FirstOrDefault(child => child.Key == part)
                    ?? node.Children.FirstOrDefault(child => part.Equals(child["Name"].Value?.Trim(), StringComparison.OrdinalIgnoreCase));
                if (entry is null)
                {
                    var names = node.Children.Select(child => child["Name"].Value).OfType<string>().ToList();
                    var hint = names.Count > 0 ? Spelling.Suggest(part, names) : $"It has {node.Children.Count}, counted from 0.";
                    return (null, $"{Spelling.Quote(part)} is not an entry of {above}. {hint}");
                }

                (type, node) = (item, entry);
                path.Add(entry.Key);
                continue;
            }

            var keys = SettingsValue.IsPlain(type) ? [] : SettingsKey.Of(type);
            if (keys.FirstOrDefault(each => each.Name.Equals(part, StringComparison.OrdinalIgnoreCase)) is not { } key)
            {
                var hint = keys.Count > 0 ? Spelling.Suggest(part, keys.Select(each => each.Name)) : "That is a single value.";
                return (null, $"{Spelling.Quote(part)} is not a key of {above}. {hint}");
            }

            (type, node) = (key.Type, node[key.Name]);
            path.Add(key.Name);
        }

        return (string.Join(':', path), null);
    }

    private static IEnumerable<KeyValuePair<string, string?>> Pairs(SettingsNode node, string path) => node.Value is not null
        ? [KeyValuePair.Create(path, (string?)node.Value)]
        : node.Children.SelectMany(child => Pairs(child, path.Length == 0 ? child.Key : $"{path}:{child.Key}"));
}
