using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>What a column is for, and the headings under which it is usually found.</summary>
/// <param name="hints">Words that point to the role wherever they stand in a heading, unless a word of <paramref name="against"/> does too.</param>
internal sealed partial class ColumnRole(string name, string meaning, string headings, string hints = "", string against = "")
{
    /// <summary>The rest of a heading is not looked at, which bounds the time that a cell full of text can take.</summary>
    private const int LongestHeading = 200;

    private readonly HashSet<string> _headings = [name, .. headings.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    private readonly WordSet _hints = new(hints);
    private readonly WordSet _against = new(against);

    public string Name { get; } = name;

    public string Meaning { get; } = meaning;

    public string Help { get; init; } = $"The column with {meaning}: its name, its position from 1, or 'none'";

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
        return whole == Name ? 3 : _headings.Contains(whole) || _headings.Contains(stem) ? 2 : _hints.IsIn(words) && !_against.IsIn(words) ? 1 : 0;
    }

    public int Score(Column column) => Score(column.Name);

    [GeneratedRegex(@"\([^)]*\)|\[[^\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\p{N}+")]
    private static partial Regex Word();
}
