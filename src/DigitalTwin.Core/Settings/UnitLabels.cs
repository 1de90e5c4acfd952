namespace DigitalTwin.Core.Settings;

/// <summary>The short texts that are shown after a figure: a unit or a currency.</summary>
internal static class UnitLabels
{
    /// <summary>It stands in table cells and on axes.</summary>
    private const int Longest = 16;

    public static IEnumerable<SettingsError> Check(string key, string? label) => label is null || (label.Length <= Longest && !label.Any(char.IsControl))
        ? []
        : [new(key, $"must be one line of at most {Longest} characters, but is {Spelling.Quote(label)}.")];
}
