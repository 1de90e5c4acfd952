using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Puts a file's name before a complaint, once: a log may be in several files, which are read one within another.</summary>
internal static class FileComplaint
{
    public static InputException About(string path, string message, Exception? cause = null) =>
        new($"{path}: {message}", cause) { Source = nameof(FileComplaint) };

    public static T Naming<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException bad) when (bad.Source != nameof(FileComplaint))
        {
            throw About(path, bad.Message, bad);
        }
    }
}
