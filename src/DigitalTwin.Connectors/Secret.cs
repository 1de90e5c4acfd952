using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors;

/// <summary>A password or token, given in the configuration or in a file. A file is read at each use, so it can be rotated.</summary>
internal static class Secret
{
    public static string? Read(string? value, string? file) => file is null ? value : File.ReadAllText(file).TrimEnd('\r', '\n');

    public static IEnumerable<SettingsError> Check(string key, string? value, string? file)
    {
        if (value is not null && file is not null)
        {
            yield return new($"{key}File", $"and {key} are both set. Keep one.");
        }
    }
}
