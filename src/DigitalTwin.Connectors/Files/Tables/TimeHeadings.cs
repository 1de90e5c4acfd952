using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Column headings that are times, as in a table with a row for each unit: 0, 250, 500, or "250 h", "Week 3", or dates.</summary>
internal static partial class TimeHeadings
{
    private static readonly WordSet TimeWords = new(
        "t time h hr hrs hour hours min mins minute minutes s sec d day days wk week weeks month months year years cycle cycles km miles "
        + "parts strokes std stunden tag tage woche kw");

    /// <summary>The time in a heading, and the words around it, which the other headings must share. Null for any other heading.</summary>
    public static (string Time, string Words)? Split(string heading)
    {
        if (new Cell(heading).IsValue)
        {
            return (heading, "");
        }

        // "T1" is a tool more often than a time.
        return Numbered().Match(heading) is { Success: true } match && match.Groups[1].Value != "T"
            && $"{match.Groups[1].Value} {match.Groups[3].Value}".Replace('(', ' ').Replace('[', ' ') is var words && TimeWords.IsIn(words)
                ? (match.Groups[2].Value, words)
                : null;
    }

    [GeneratedRegex("^([^0-9]*)([0-9]+(?:[.,][0-9]+)*)([^0-9]*)$")]
    private static partial Regex Numbered();
}
