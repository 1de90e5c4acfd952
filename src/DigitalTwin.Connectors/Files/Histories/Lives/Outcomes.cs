using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>The words and marks with which tables say how a life ended.</summary>
internal static class Outcomes
{
    public const string Expected = "1 or 0, yes or no, or a word such as failed or suspended";

    private const string Sound =
        $"{EventKinds.Ends} {EventKinds.Pms} s c susp cens censor right rightcensored rc survived survivor surviving working stillworking inuse stillinuse "
        + "stillinservice inoperation operating operational ok good alive sound intact unfailed notfailed nofailure nofault runout active pass passed "
        + "preventivereplacement plannedreplacement scheduledreplacement zensiert läuft inbetrieb intakt censuré enservice censurado "
        + "suspendido suspensión suspenso";

    public static Vocabulary<EventKind> Words { get; } = new(
        (EventKind.Failure, $"{EventKinds.Failures} worn wornout dead died death cracked exact event uncensored observed"),
        (EventKind.FoundFailed, "left leftcensored"),
        (EventKind.FailedBetween, "interval intervalcensored"),
        (EventKind.End, Sound));

    public static Vocabulary<bool> Answers { get; } = new(
        (true, "1 true t yes y x ja j wahr oui sí si sim ✓ ✔ √ * +"), (false, "0 false no none n nein falsch non não nee"));

    /// <summary>Whether a column holds only yes and no, in any spelling, and perhaps blanks.</summary>
    public static bool HoldsAnswers(this Table table, Column column) =>
        table.AllRows.Tally(column).TrueForAll(code => code.Cell.IsMissing || Answers.Find(code.Cell) is not null);

    /// <summary>Whether a column holds only "left" and "right", which are also where a part was fitted.</summary>
    public static bool HoldsSides(this Table table, Column column) => table.Filled(column).All(cell => cell.Text.ToUpperInvariant() is "LEFT" or "RIGHT");

    /// <summary>Whether a cell is such a word. A single letter may as well be a grade or a name.</summary>
    public static bool IsWord(Cell cell) => cell.Text.Length > 1 && Words.Find(cell) is not null;

    public static string Name(EventKind kind) => kind switch
    {
        EventKind.FoundFailed => "failed before that age",
        EventKind.FailedBetween => "failed between the two ages",
        EventKind.Ignore => "left out",
        _ => kind.IsFailure() ? "failed" : "suspended",
    };
}
