namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The words that a column may hold, and what each means. Letter case, spaces and hyphens do not count.</summary>
/// <param name="expected">The main words, for the message about one that is not known.</param>
internal sealed class Vocabulary<T>(string expected, params (T Meaning, string Words)[] entries)
    where T : struct
{
    private readonly Dictionary<string, T> _meanings = entries
        .SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Meaning)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public T? Find(Cell cell)
    {
        var number = NumberText.Parse(cell.Text);
        var word = number is null ? string.Concat(cell.Text.Where(char.IsLetterOrDigit)) : $"{number}";
        return _meanings.TryGetValue(word, out var meaning) ? meaning : null;
    }

    /// <summary>Null where the row is left out, which is noted.</summary>
    public T? Read(Table table, Row row, Column column)
    {
        var meaning = Find(row[column]);
        if (meaning is null)
        {
            table.Notes.Reject(row, column, $"should be {expected}");
        }

        return meaning;
    }

    /// <summary>The column that most of these words stand in, whatever its heading.</summary>
    public Column? FindColumn(Table table, ColumnChooser chooser, ColumnRole role)
    {
        var named = chooser.Find(role);
        if (named is not null || chooser.IsChosenByUser(role))
        {
            return named;
        }

        return chooser.Free.FindAll(column => table.Mostly(column, cell => Find(cell) is not null)) is [var only] ? chooser.Take(only, role) : null;
    }
}
