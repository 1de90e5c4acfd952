namespace DigitalTwin.Worker.Configuration;

/// <summary>Files of the repository that are built into the program, so that it needs none beside it.</summary>
internal static class ShippedFiles
{
    public const string SchemaName = "appsettings.schema.json";

    public static string Schema => Read(SchemaName);

    public static string Starter => Read("appsettings.json");

    /// <summary>The example of each policy, the wear policies first.</summary>
    public static IEnumerable<string> Examples => ExampleNames.Select(Example);

    public static IEnumerable<string> ExampleNames => typeof(ShippedFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("examples/", StringComparison.Ordinal))
        .Select(name => Path.GetFileNameWithoutExtension(name))
        .OrderDescending(StringComparer.Ordinal);

    public static string Example(string name) => Read($"examples/{name}.json");

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ShippedFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
