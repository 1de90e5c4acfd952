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
        : Section(type, node);

    public void ReportUnknownKeys(SettingsNode node, IEnumerable<string> known)
    {
        foreach (var child in node.Children.Where(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase)))
        {
            errors.Add(child.Path, $"unknown key. {Spelling.Suggest(child.Key, known)}");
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
        if (!node.IsList && !(node.Value is not null && SettingsValue.IsPlain(itemType)))
        {
            errors.Add(node.Path, "must be a list, in [ ].");
            return null;
        }

        var items = (node.IsList ? [.. node.Children.OrderBy(child => child.Index)] : new[] { node })
            .Select(child => Bind(itemType, child, bounds))
            .ToArray();
        if (items.Contains(null))
        {
            return null;
        }

        var list = Array.CreateInstance(itemType, items.Length);
        Array.Copy(items, list, items.Length);
        return list;
    }

    private object? Section(Type type, SettingsNode node)
    {
        var keys = SettingsKey.Of(type);
        if (node.Value is not null)
        {
            errors.Add(node.Path, $"must be a section, in {{ }}, with keys among {string.Join(", ", keys.Select(key => key.Name))}.");
            return null;
        }

        ReportUnknownKeys(node, keys.Select(key => key.Name));
        var options = Activator.CreateInstance(type)!;
        var complete = true;
        foreach (var key in keys)
        {
            complete &= Fill(options, key, node[key.Name]);
        }

        return complete && PassesChecks(options, node) ? options : null;
    }

    private bool Fill(object options, SettingsKey key, SettingsNode node)
    {
        if (node.IsEmpty && !key.IsRequired)
        {
            return true;
        }

        if (node.IsEmpty && (SettingsValue.IsPlain(key.Type) || SettingsKey.ItemType(key.Type) is not null))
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
