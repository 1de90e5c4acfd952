using System.Text.RegularExpressions;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Column headings that are times, as in a table with a row for each unit: 0, 250, 500, or "250 h", "Week 3", R's "X250", or dates.</summary>
internal static partial class TimeHeadings
{
    private static readonly WordSet TimeWords = new(
        "t x time h hr hrs hour hours min mins minute minutes s sec d day days wk week weeks month months year years cycle cycles km miles "
        + "parts strokes std stunden tag tage woche kw");

    /// <summary>The time in a heading, and the words around it, which the other headings must share. Null for any other heading.</summary>
    public static (string Time, string Words)? Split(string heading)
    {
        if (new Cell(heading).IsValue)
        {
            return (heading, "");
        }

        return Numbered().Match(heading) is { Success: true } match
            && $"{match.Groups[1].Value} {match.Groups[3].Value}".Replace('(', ' ').Replace('[', ' ') is var words && TimeWords.IsIn(words)
                ? (match.Groups[2].Value, words)
                : null;
    }

    /// <summary>The largest set of columns whose headings are times with the same words. A bare 0 goes with any.</summary>
    public static List<Column> Series(List<Column> columns)
    {
        var words = columns.Select(column => Split(column.Name)?.Words).OfType<string>().CountBy(found => found).DefaultIfEmpty()
            .MaxBy(count => count.Value).Key;
        var series = columns.FindAll(column => words is not null && (Split(column.Name)?.Words == words || column.Name == "0"));

        // T1, T2, T3 are tools more often than times.
        var numbers = series.ConvertAll(column => NumberText.Parse(Split(column.Name)!.Value.Time));
        return words is [_, ' '] && numbers.Zip(numbers.Skip(1)).All(step => step.Second - step.First == 1) ? [] : series;
    }

    [GeneratedRegex("^([^0-9]*)([0-9]+(?:[.,][0-9]+)*)([^0-9]*)$")]
    private static partial Regex Numbered();
}
