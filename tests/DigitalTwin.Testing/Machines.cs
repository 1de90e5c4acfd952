using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Testing;

/// <summary>Machines from the reference plant, with changes such as <c>"Wear:Scale=2"</c>. An empty value removes a key, and / is the root.</summary>
internal static class Machines
{
    public static Machine Reference(string id, params string[] changes) => From(Repository.Fixture("reference/plant.json"), id, changes);

    /// <summary>The machine of a policy's file in examples.</summary>
    public static Machine Example(string policy, params string[] changes)
    {
        var file = Repository.File($"examples/{policy}.json");
        return From(file, SettingsNode.From(SettingsFile.Read(file))["Machines"].Children[0].Key, changes);
    }

    public static Machine From(string file, string id, string[] changes)
    {
        string Key(string key) => key.StartsWith('/') ? key[1..] : $"Machines:{id}:{key}";
        var pairs = SettingsFile.Read(file).Concat(
            changes.Select(change => change.Split('=', 2)).Select(parts => KeyValuePair.Create(Key(parts[0]), (string?)parts[1])));
        var root = SettingsNode.From(pairs);
        var errors = new SettingsErrors();
        var machine = new MachineBinder(root["Types"], errors, Site.Bind(root, errors)).Bind(root["Machines"][id]);
        errors.ThrowIfAny("The machine");
        return machine!;
    }
}
