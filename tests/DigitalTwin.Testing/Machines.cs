using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Testing;

/// <summary>Machines from the reference plant, with changes such as <c>"Wear:Scale=2"</c>. An empty value removes a key.</summary>
internal static class Machines
{
    public static Machine Reference(string id, params string[] changes)
    {
        var pairs = SettingsFile.Read(Repository.Fixture("reference/plant.json")).Concat(
            changes.Select(change => change.Split('=', 2)).Select(parts => KeyValuePair.Create($"Machines:{id}:{parts[0]}", (string?)parts[1])));
        var root = SettingsNode.From(pairs);
        var errors = new SettingsErrors();
        var machine = new MachineBinder(root["Types"], errors).Bind(root["Machines"][id]);
        errors.ThrowIfAny("The machine");
        return machine!;
    }
}
