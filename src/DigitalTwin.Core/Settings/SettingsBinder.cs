using System.Collections;

namespace DigitalTwin.Core.Settings;

/// <summary>
/// Fills options records from the configuration. The framework's binder stops at the first bad value and passes over
/// misspelt keys; this one reports them all, each by its key.
/// </summary>
internal sealed class SettingsBinder(SettingsErrors errors)
{
    /// <summary>Null if the section has errors that leave it unusable.</summary>
    public T? Bind<T>(SettingsNode node)
        where T : class => (T?)Bind(typeof(T), node);

    public object? Bind(Type type, SettingsNode node, BoundsAttribute? bounds = null) =>
        SettingsValue.IsPlain(type) ? Plain(type, node, bounds)
        : SettingsKey.ItemType(type) is { } item ? List(item, node, bounds)
        : SettingsKey.EntryType(type) is { } entry ? Entries(entry, node)
        : Section(type, node);

    /// <param name="sections">The keys that are sections here, where a key that was put a level too high may belong.</param>
    public void ReportUnknownKeys(SettingsNode node, IEnumerable<string> known, IEnumerable<SettingsKey>? sections = null)
    {
        foreach (var child in node.Children.Where(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase)))
        {
            List<string> homes = [.. sections?.Where(section => section.Holds(child.Key)).Select(section => section.Name) ?? []];
            var hint = homes.Count > 0 ? $"It belongs under {string.Join(" or ", homes)}." : Spelling.Suggest(child.Key, known);
            errors.Add(child.Path, $"unknown key. {hint}");
        }
    }

    private object? Plain(Type type, SettingsNode node, BoundsAttribute? bounds)
    {
        if (node.Value is null)
        {
            errors.Add(node.Path, node.IsEmpty ? "needs a value." : "must be a single value, not a section or a list.");
            return null;
        }

        var (value, expected) = SettingsValue.Parse(type, node.Value, bounds);
        if (value is null)
        {
            errors.Add(node.Path, $"must be {expected}, but is {Spelling.Quote(node.Value)}.");
        }

        return value;
    }

    private Array? List(Type itemType, SettingsNode node, BoundsAttribute? bounds)
    {
        var isListOfOne = node.Value is not null && SettingsValue.IsPlain(itemType);
        if (!node.IsList && !isListOfOne)
        {
            errors.Add(node.Path, "must be a list, in [ ].");
            return null;
        }

        IEnumerable<SettingsNode> entries = node.IsList ? node.Children.OrderBy(child => child.Index) : [node];
        var items = entries.Select(entry => Bind(itemType, entry, bounds)).ToArray();
        if (items.Contains(null))
        {
            return null;
        }

        var list = Array.CreateInstance(itemType, items.Length);
        Array.Copy(items, list, items.Length);
        return list;
    }

    private IDictionary? Entries(Type entryType, SettingsNode node)
    {
        // Names may be numbers, so a list is told by its first index.
        if (node.Value is not null || node is { IsList: true, Children: [{ Index: 0 }, ..] })
        {
            errors.Add(node.Path, "must be a section, in { }, with a key for each name.");
            return null;
        }

        var entries = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), entryType))!;
        foreach (var child in node.Children)
        {
            entries[child.Key] = Bind(entryType, child);
        }

        return entries.Values.Cast<object?>().Contains(null) ? null : entries;
    }

    private object? Section(Type type, SettingsNode node)
    {
        var keys = SettingsKey.Of(type);
        if (node.Value is not null && !keys.Any(key => key.IsShorthand))
        {
            errors.Add(node.Path, $"must be a section, in {{ }}, with keys among {string.Join(", ", keys.Select(key => key.Name))}.");
            return null;
        }

        ReportUnknownKeys(node, keys.Select(key => key.Name), keys.Where(key => key.IsSection));
        var options = Activator.CreateInstance(type)!;
        var complete = true;
        foreach (var key in keys)
        {
            complete &= Fill(options, key, key.IsShorthand && node.Value is not null ? node : node[key.Name]);
        }

        return complete && PassesChecks(options, node) ? options : null;
    }

    private bool Fill(object options, SettingsKey key, SettingsNode node)
    {
        if (node.IsEmpty && !key.IsRequired)
        {
            return true;
        }

        // A required section that is missing is bound all the same, so that the errors name the keys that it needs.
        if (node.IsEmpty && !key.IsSection)
        {
            errors.Add(node.Path, $"is required. {key.Description}".TrimEnd());
            return false;
        }

        var value = Bind(key.Type, node, key.Bounds);
        key.Property.SetValue(options, value);
        return value is not null;
    }

    private bool PassesChecks(object options, SettingsNode node)
    {
        var broken = (options as ICheckedOptions)?.Check().ToList() ?? [];
        broken.ForEach(error => errors.Add($"{node.Path}:{error.Key}", error.Message));
        return broken.Count == 0;
    }
}
