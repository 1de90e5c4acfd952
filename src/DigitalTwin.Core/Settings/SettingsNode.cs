using System.Globalization;

namespace DigitalTwin.Core.Settings;

/// <summary>One key of the configuration with all that is below it. Keys ignore case, as everywhere in .NET configuration.</summary>
internal sealed class SettingsNode
{
    private readonly OrderedDictionary<string, SettingsNode> _children = new(StringComparer.OrdinalIgnoreCase);

    private SettingsNode(string key, string path) => (Key, Path) = (key, path);

    public string Key { get; }

    /// <summary>The full key, such as <c>Machines:lathe:Wear:Scale</c>.</summary>
    public string Path { get; }

    /// <summary>Null for a section, and for a value left blank.</summary>
    public string? Value { get; private set; }

    public IReadOnlyList<SettingsNode> Children => _children.Values;

    public bool IsEmpty => Value is null && _children.Count == 0;

    public bool IsList => _children.Count > 0 && Children.All(child => child.Index is not null);

    public int? Index => int.TryParse(Key, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : null;

    /// <summary>The child of that name, or an empty one.</summary>
    public SettingsNode this[string key] => _children.GetValueOrDefault(key) ?? new SettingsNode(key, Below(key));

    /// <summary>Builds the tree from colon-separated keys. A later pair overrides an earlier one.</summary>
    public static SettingsNode From(IEnumerable<KeyValuePair<string, string?>> pairs)
    {
        var root = new SettingsNode("", "");
        foreach (var (path, value) in pairs)
        {
            var node = root;
            foreach (var key in path.Split(':'))
            {
                node = node._children[key] = node[key];
            }

            node.Value = string.IsNullOrWhiteSpace(value) ? null : value;
        }

        return root;
    }

    /// <summary>These settings laid key by key over the defaults. A list of plain values is replaced whole.</summary>
    public SettingsNode Over(SettingsNode defaults)
    {
        if (defaults.IsEmpty || Value is not null || (IsList && Children.All(child => child.Value is not null)))
        {
            return this;
        }

        var merged = new SettingsNode(Key, Path);
        foreach (var child in defaults.Children)
        {
            merged._children[child.Key] = child;
        }

        foreach (var child in Children)
        {
            merged._children[child.Key] = child.Over(defaults[child.Key]);
        }

        return merged;
    }

    /// <summary>Every value below this key, by its path from here, in a fixed order.</summary>
    public IEnumerable<string> Describe() => Value is not null
        ? [$"={Value}"]
        : Children.OrderBy(child => child.Key, StringComparer.OrdinalIgnoreCase)
            .SelectMany(child => child.Describe().Select(rest => $":{child.Key}{rest}"));

    private string Below(string key) => Path.Length == 0 ? key : $"{Path}:{key}";
}
