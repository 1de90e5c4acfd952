using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>What a column is for, and the headings under which it is usually found. Its flag is <c>--{Name}-column</c>.</summary>
internal sealed partial class ColumnRole(string name, string meaning, string headings, string hints = "")
{
    private readonly HashSet<string> headings = [name, .. headings.Split(' ')];
    private readonly HashSet<string> hints = [.. hints.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public string Name => name;

    public string Meaning => meaning;

    public string Flag => $"--{name}-column";

    /// <summary>The lower-case words of a heading, without a unit in brackets.</summary>
    public static string[] Words(string heading) =>
        [.. Word().Matches(Bracketed().Replace(heading.Length > 200 ? heading[..200] : heading, " ")).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>3 for the role's own name, 2 for a usual heading, 1 for a heading with a telling word in it, otherwise 0.</summary>
    public int Score(string heading)
    {
        var words = Words(heading);
        var whole = string.Concat(words);
        var stem = words is [_, .., "id" or "no" or "nr" or "number" or "name"] ? string.Concat(words[..^1]) : whole;
        return whole == name ? 3 : headings.Contains(whole) || headings.Contains(stem) ? 2 : hints.Overlaps(words) ? 1 : 0;
    }

    [GeneratedRegex(@"\([^)]*\)|\[[^\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\p{N}+")]
    private static partial Regex Word();
}
