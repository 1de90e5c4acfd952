using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>The column that says which parts failed, whichever way round it is written.</summary>
internal sealed class OutcomeColumn(Table table, Column column, Vocabulary<bool> words)
{
    private const string Outcomes = "1 or 0, yes or no, or a word such as failed or suspended";
    private const string Yes = "1 true yes y x ja wahr oui sí si";
    private const string No = "0 false no n nein falsch non";
    private const string Broken = "f failed failure fail broken worn dead corrective ausgefallen ausfall defekt";
    private const string Sound =
        "s c suspended suspension censored rightcensored survived running stillrunning inservice working ok alive sound preventive pm";

    private static readonly Vocabulary<bool> FailedWords = new(Outcomes, (true, $"{Yes} {Broken}"), (false, $"{No} {Sound}"));
    private static readonly Vocabulary<bool> CensoredWords = new(Outcomes, (true, $"{No} {Broken}"), (false, $"{Yes} {Sound}"));
    private static readonly Vocabulary<bool> PlainWords = new(Outcomes, (true, Broken), (false, Sound));

    /// <param name="isNeeded">Nothing else in the table can mark a part as still sound.</param>
    public static OutcomeColumn? Find(Table table, ColumnChooser chooser, bool isNeeded)
    {
        if (!chooser.IsChosenByUser(Roles.Censored) && PlainWords.FindColumn(table, chooser, Roles.Failed) is { } failed)
        {
            return new OutcomeColumn(table, failed, FailedWords);
        }

        if (chooser.Find(Roles.Censored) is { } censored)
        {
            return new OutcomeColumn(table, censored, CensoredWords);
        }

        if (isNeeded && !chooser.IsChosenByUser(Roles.Failed))
        {
            // Under an unknown heading, a 1 could mean either.
            if (chooser.Free.Find(free => MayHoldOutcomes(table, free)) is { } marks)
            {
                throw new InputException(
                    $"Column {marks} may say which parts failed. Give it as {Roles.Failed.Flag} or {Roles.Censored.Flag}, "
                    + $"or give {Roles.Failed.Flag} none if all failed.");
            }

            table.Notes.Add(
                "all-failed",
                "No column says which parts failed, so all are taken to have. "
                + $"Leaving out parts that are still running makes lives look short; see {Roles.Failed.Flag}.");
        }

        return null;
    }

    /// <summary>Null where the row is left out, which is noted.</summary>
    public bool? HasFailed(Row row) => words.Read(table, row, column);

    private static bool MayHoldOutcomes(Table table, Column column) =>
        Roles.Time.Score(column.Name) == 0 && table.Filled(column).Any() && table.Filled(column).All(cell => FailedWords.Find(cell) is not null);
}
