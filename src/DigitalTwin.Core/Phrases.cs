namespace DigitalTwin.Core;

/// <summary>Counts and lists as they are written in sentences.</summary>
internal static class Phrases
{
    /// <summary>"1 machine" or "2,000 machines".</summary>
    /// <param name="many">The plural, where it takes more than an s.</param>
    public static string Count(double count, string one, string? many = null) =>
        $"{count.Show()} {(count.Show() == "1" ? one : many ?? $"{one}s")}";

    /// <summary>"A", "A and B", or "A, B and C".</summary>
    public static string And(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
