using System.Text;
using System.Text.Json;
using DigitalTwin.Core;
using Microsoft.Extensions.Configuration.EnvironmentVariables;
using Microsoft.Extensions.Configuration.Json;

namespace DigitalTwin.Worker.Configuration;

/// <summary>
/// Reads keys with the framework's providers. It takes their data whole, because walking an <see cref="IConfiguration"/>
/// scans every key for each section, which takes minutes at 10,000 machines.
/// </summary>
internal static class SettingsFile
{
    private const int LargestMegabytes = 64;
    private const string Backslashes = @"Write the backslashes of a path twice, as in ""D:\\twin"", or use forward slashes.";
    private const string BareWord = "A text needs quotes. The only words without them are true, false and null.";

    public static IEnumerable<KeyValuePair<string, string?>> Read(string path)
    {
        try
        {
            return new FileInfo(path).Length <= LargestMegabytes << 20
                ? Parse(File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)), path)
                : throw new InputException($"{path} is larger than the {LargestMegabytes} MB that a configuration file may have.");
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(
                $"There is no configuration file at {Path.GetFullPath(path)}. Name one with --config, "
                + "or write one with 'digitaltwin init'.");
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"{path} is not in UTF-8. Save it again with the encoding UTF-8.");
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The configuration file {Spelling.Quote(path)} cannot be read: {unreadable.Message}");
        }
    }

    public static IEnumerable<KeyValuePair<string, string?>> Parse(string json, string source)
    {
        try
        {
            var provider = new JsonKeys(new MemoryStream(Encoding.UTF8.GetBytes(json)));
            provider.Load();
            return provider.Pairs.FirstOrDefault(IsMangledPath).Key is { } key
                ? throw new InputException($@"{source}: {key} holds a control character, as JSON reads \t, \n, \r, \b and \f as such. {Backslashes}")
                : provider.Pairs;
        }
        catch (JsonException bad)
        {
            var remedy = bad.Message.Contains("escap", StringComparison.Ordinal) ? $" {Backslashes}" : "";

            // For a misspelt true, false or null the parser quotes all the rest of the file, with any secrets in it.
            var cause = bad.Message.Contains("invalid JSON literal", StringComparison.Ordinal) ? BareWord : Json.Cause(bad) + remedy;
            throw new InputException($"{source} is not valid JSON at line {bad.LineNumber + 1}, column {bad.BytePositionInLine + 1}: {cause}");
        }
        catch (Exception bad) when (bad is FormatException or InvalidOperationException)
        {
            throw new InputException($"{source} cannot be read: {bad.Message}");
        }
    }

    /// <summary>The variables that lie in one of the sections, such as <c>Mqtt__Host</c>.</summary>
    public static IEnumerable<KeyValuePair<string, string?>> Environment(IEnumerable<string> sections)
    {
        var provider = new EnvironmentKeys();
        provider.Load();
        return provider.Pairs.Where(pair => sections.Any(section => pair.Key.StartsWith(section + ':', StringComparison.OrdinalIgnoreCase)));
    }

    private static bool IsMangledPath(KeyValuePair<string, string?> pair) =>
        (pair.Key.EndsWith("File", StringComparison.OrdinalIgnoreCase) || pair.Key.EndsWith("Directory", StringComparison.OrdinalIgnoreCase))
        && pair.Value?.Any(char.IsControl) == true;

    private sealed class JsonKeys(Stream json) : JsonStreamConfigurationProvider(new JsonStreamConfigurationSource { Stream = json })
    {
        public IEnumerable<KeyValuePair<string, string?>> Pairs => Data;
    }

    /// <summary>What tells one saving of the file from the next. Null if it cannot be read.</summary>
    public static (DateTime Written, long Length)? Version(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return (File.GetLastWriteTimeUtc(file), RandomAccess.GetLength(file));
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed class EnvironmentKeys : EnvironmentVariablesConfigurationProvider
    {
        public IEnumerable<KeyValuePair<string, string?>> Pairs => Data;
    }
}
