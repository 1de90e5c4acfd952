namespace DigitalTwin.Core.Settings;

internal sealed record SettingsError(string Key, string Message)
{
    public static IEnumerable<SettingsError> Broken(IEnumerable<(bool IsBroken, string Key, string Message)> rules) =>
        rules.Where(rule => rule.IsBroken).Select(rule => new SettingsError(rule.Key, rule.Message));

    public override string ToString() => $"{Key}: {Message}";
}

/// <summary>Collects every error, so that one run of the program shows them all.</summary>
internal sealed class SettingsErrors
{
    private readonly List<SettingsError> _all = [];

    public IReadOnlyList<SettingsError> All => [.. _all.Distinct()];

    public void Add(string key, string message) => _all.Add(new SettingsError(key, message));

    public void ThrowIfAny(string source)
    {
        if (All is { Count: > 0 } all)
        {
            var heading = $"{source} has {(all.Count == 1 ? "an error" : $"{all.Count} errors")}:";
            throw new InputException(string.Join(Environment.NewLine, all.Select(error => $"  {error}").Prepend(heading)));
        }
    }
}
