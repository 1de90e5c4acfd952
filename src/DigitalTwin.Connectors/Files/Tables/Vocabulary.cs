namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>The words that a column may hold, and what each means. Letter case, spaces and hyphens do not count.</summary>
internal sealed class Vocabulary<T>(params (T Meaning, string Words)[] entries)
    where T : struct
{
    private readonly Dictionary<string, T> _meanings = entries
        .SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Meaning)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public T? Find(Cell cell)
    {
        var word = NumberText.Parse(cell.Text) is { } number ? $"{number}" : string.Concat(cell.Text.Where(char.IsLetterOrDigit));
        return _meanings.TryGetValue(word.Length > 0 ? word : cell.Text, out var meaning) ? meaning : null;
    }
}
