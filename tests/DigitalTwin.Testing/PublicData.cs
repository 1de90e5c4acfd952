namespace DigitalTwin.Testing;

/// <summary>Published measurements, which are not in the repository because their licences differ.</summary>
internal static class PublicData
{
    public const string Missing = "Set DIGITALTWIN_DATA to a folder of the public data sets (see docs/estimation.md).";

    private static readonly string? Folder = Environment.GetEnvironmentVariable("DIGITALTWIN_DATA");

    public static bool IsPresent => Directory.Exists(Folder);

    public static string File(string relativePath) =>
        Path.Combine(Folder ?? throw new InvalidOperationException(Missing), relativePath);
}
