namespace DigitalTwin.Core.Settings;

internal static class TimeZones
{
    private static string Example => OperatingSystem.IsWindows() ? "W. Europe Standard Time" : "Europe/Berlin";

    public static IEnumerable<SettingsError> Check(string? name) => name is null || TimeZoneInfo.TryFindSystemTimeZoneById(name, out _)
        ? []
        : [new("TimeZone", $"{Spelling.Quote(name)} is not a time zone that this system knows. Use a name such as {Example}.")];
}
