using Quickenshtein;

namespace DigitalTwin.Core;

/// <summary>Help with names that a user got wrong.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;
    private const int MostListed = 16;
    private const int MostCompared = 2000;

    /// <summary>A sentence naming the nearest known name, or all of them when none is near.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var names = known.Take(MostCompared).ToList();
        return Nearest(name, names) is { } nearest ? $"Did you mean {nearest}?"
            : names.Count == 0 ? "None is configured."
            : $"Known here: {string.Join(", ", names.Take(MostListed))}{(names.Count > MostListed ? " and more" : "")}.";
    }

    public static string? Nearest(string name, IEnumerable<string> known)
    {
        var wanted = Cut(name).ToUpperInvariant();
        return known
            .Select(each => (Name: each, Distance: Distance(wanted, each.ToUpperInvariant())))
            .Where(each => each.Distance <= Math.Max(2, wanted.Length / 3))
            .OrderBy(each => each.Distance)
            .Select(each => each.Name)
            .FirstOrDefault();
    }

    /// <summary>A user's text inside a message: in quotes, on one line, and short.</summary>
    public static string Quote(string text) => $"'{string.Concat(Cut(text).EnumerateRunes().Select(Printable))}'";

    private static string Printable(System.Text.Rune rune) => System.Text.Rune.IsControl(rune) ? " " : rune.ToString();

    private static string Cut(string text) => text.Length <= LongestQuote ? text : text[..LongestQuote] + "…";

    private static int Distance(string wanted, string known)
    {
        var contained = Math.Min(wanted.Length, known.Length) >= 4
            && (known.Contains(wanted, StringComparison.Ordinal) || wanted.Contains(known, StringComparison.Ordinal));
        return Math.Min(Levenshtein.GetDistance(wanted, known), contained ? 2 : int.MaxValue);
    }
}
