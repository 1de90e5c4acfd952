namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>A cell's trimmed text. A workbook's number is exact, and no decimal mark applies to it.</summary>
internal readonly record struct Cell(string Text, bool IsExactNumber = false)
{
    private static readonly HashSet<string> MissingMarks = new(
        [
            "", "-", "--", "–", "—", "?", ".", "na", "n/a", "n.a.", "nan", "null", "none",
            "#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!", "00.00.0000", "0000-00-00", "00/00/0000", "00000000",
        ],
        StringComparer.OrdinalIgnoreCase);

    public bool IsBlank => Text.Length == 0;

    public bool IsBlankOrDash => Text is "" or "-" or "--" or "–" or "—";

    /// <summary>Blank, or one of the usual ways of saying that there is no value.</summary>
    public bool IsMissing => MissingMarks.Contains(Text);

    /// <summary>Looks like a number, a date or a clock time rather than a name.</summary>
    public bool IsValue => NumberText.IsNumber(AgeMark.Split(Text).Age) || DateText.Parse(Text, DateOrder.Dmy) is not null
        || DateText.Parse(Text, DateOrder.Mdy) is not null || DateText.ParseDuration(Text) is not null;

    /// <summary>The text as a message shows it.</summary>
    public string Quoted => Quote(Text);

    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..60] + "…" : text)}'";

    /// <summary>Folds full-width characters, odd spaces and line breaks into their plain forms.</summary>
    public static Cell From(string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            text = string.Concat(text.Where(letter => letter is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F')).Select(Plain));
        }

        return new Cell(text.Trim());
    }

    private static char Plain(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
        '\u2212' => '-',
        _ => char.IsWhiteSpace(letter) || char.IsControl(letter) ? ' ' : letter,
    };
}
