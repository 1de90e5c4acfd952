using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>What a column is for, and the headings under which it is usually found.</summary>
internal sealed partial class ColumnRole(string name, string meaning, string headings, string hints = "")
{
    /// <summary>The rest of a heading is not looked at, which bounds the time that a cell full of text can take.</summary>
    private const int LongestHeading = 200;

    private readonly HashSet<string> _headings = [name, .. headings.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    private readonly HashSet<string> _hints = [.. hints.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public string Name { get; } = name;

    public string Meaning => meaning;

    public string Flag { get; init; } = $"--{name}-column";

    /// <summary>The lower-case words of a heading, without a unit in brackets.</summary>
    public static string[] Words(string heading)
    {
        var plain = Bracketed().Replace(heading[..Math.Min(heading.Length, LongestHeading)], " ");
        return [.. Word().Matches(plain).Select(word => word.Value.ToLowerInvariant())];
    }

    /// <summary>3 for the role's own name, 2 for a usual heading, 1 for a heading with a telling word in it, otherwise 0.</summary>
    public int Score(string heading)
    {
        var words = Words(heading);
        var whole = string.Concat(words);
        var stem = words is [_, .., "id" or "no" or "nr" or "number" or "name"] ? string.Concat(words[..^1]) : whole;
        return whole == Name ? 3 : _headings.Contains(whole) || _headings.Contains(stem) ? 2 : _hints.Overlaps(words) ? 1 : 0;
    }

    [GeneratedRegex(@"\([^)]*\)|\[[^\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\p{N}+")]
    private static partial Regex Word();
}
