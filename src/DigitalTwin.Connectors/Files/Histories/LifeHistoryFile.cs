using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>At least one life, in an order that does not depend on the file's.</summary>
internal sealed record LifeHistory(IReadOnlyList<Life> Lives, HistorySource Source);

/// <summary>Reads lives: an age and whether it ended in failure, or the two ages between which the failure came.</summary>
internal sealed class LifeHistoryFile
{
    private const string Outcomes = "1 or 0, yes or no, or a word such as failed or suspended";
    private const string Yes = "1 true yes y x ja wahr oui sí si";
    private const string No = "0 false no n nein falsch non";
    private const string Broken = "f failed failure fail broken worn dead corrective ausgefallen ausfall defekt";
    private const string Sound = "s c suspended suspension censored rightcensored survived running stillrunning inservice working ok alive sound preventive pm";

    private static readonly Vocabulary<bool> FailedWords = new(Outcomes, (true, $"{Yes} {Broken}"), (false, $"{No} {Sound}"));
    private static readonly Vocabulary<bool> CensoredWords = new(Outcomes, (true, $"{No} {Broken}"), (false, $"{Yes} {Sound}"));
    private static readonly Vocabulary<bool> PlainWords = new(Outcomes, (true, Broken), (false, Sound));

    private readonly Table table;
    private readonly ColumnChooser chooser;
    private readonly Field age;
    private readonly Field? upper;
    private readonly Field? entry;
    private readonly Field? installed;
    private readonly (Column Column, NumberColumn Numbers)? count;
    private readonly (Column Column, Vocabulary<bool> Words)? outcome;

    private LifeHistoryFile(Table table)
    {
        (this.table, chooser) = (table, new ColumnChooser(table, Columns));
        (installed, entry) = (Open(chooser.Find(Roles.Installed)), Open(chooser.Find(Roles.Entry)));
        count = chooser.Find(Roles.Count) is { } counts ? (counts, new NumberColumn(table, counts)) : null;
        if (chooser.Candidates(Roles.Lower).Count > 0 && chooser.Candidates(Roles.Upper).Count > 0 && !chooser.IsChosenByUser(Roles.Time))
        {
            (age, upper) = (Open(chooser.Require(Roles.Lower))!, Open(chooser.Require(Roles.Upper)));
            outcome = FindOutcome();
        }
        else
        {
            outcome = FindOutcome();
            age = Open(chooser.Find(Roles.Time) ?? (chooser.Free is [var only] ? chooser.Take(only, Roles.Time) : throw chooser.Missing(Roles.Time)))!;
        }

        if (new[] { age, upper, entry }.FirstOrDefault(field => field is not null && field.Times.IsDate != (installed?.Times.IsDate ?? false)) is { } odd)
        {
            throw new InputException(odd.Times.IsDate
                ? $"Column {odd.Column} holds dates, and a life needs an age. Give the date on which each part was new with {Roles.Installed.Flag}, or the ages with {Roles.Time.Flag}."
                : $"Column {installed!.Column} holds dates, but column {odd.Column} does not. If it holds ages, add {Roles.Installed.Flag} none.");
        }
    }

    public static IReadOnlyList<ColumnRole> Columns { get; } =
        [Roles.Time, Roles.Failed, Roles.Censored, Roles.Count, Roles.Entry, Roles.Lower, Roles.Upper, Roles.Installed];

    public static LifeHistory Read(string path, HistoryFileOptions? options = null) =>
        TableFile.Read(path, options ?? new(), Columns, table => new LifeHistoryFile(table).ReadAll());

    private Field? Open(Column? column) => column is null ? null : new Field(column, new TimeColumn(table, column));

    private (Column, Vocabulary<bool>)? FindOutcome()
    {
        if (!chooser.IsChosenByUser(Roles.Censored) && PlainWords.FindColumn(table, chooser, Roles.Failed) is { } failed)
        {
            return (failed, FailedWords);
        }

        if (chooser.Find(Roles.Censored) is { } censored)
        {
            return (censored, CensoredWords);
        }

        if (upper is null && !chooser.IsChosenByUser(Roles.Failed))
        {
            // Under an unknown heading, a 1 could mean either.
            if (chooser.Free.Find(column => Roles.Time.Score(column.Name) == 0 && table.Mostly(column, _ => true) && table.Filled(column).All(cell => FailedWords.Find(cell) is not null)) is { } marks)
            {
                throw new InputException($"Column {marks} may say which parts failed. Give it as {Roles.Failed.Flag} or {Roles.Censored.Flag}, or give {Roles.Failed.Flag} none if all failed.");
            }

            table.Notes.Add("all-failed", $"No column says which parts failed, so all are taken to have. Leaving out parts that are still running makes lives look short; see {Roles.Failed.Flag}.");
        }

        return null;
    }

    private LifeHistory ReadAll()
    {
        List<Life> lives = [.. table.Rows.Select(ReadLife).OfType<Life>().Where(life => life.Count > 0).OrderBy(life => (life.Lower, life.Upper, life.Entry, life.Count))];
        return lives.Count == 0
            ? throw new InputException($"No row holds a life ({chooser.Summary}).")
            : new LifeHistory(lives, new HistorySource(chooser.Summary, age.Times.Unit, table.Notes.All));
    }

    private Life? ReadLife(Row row)
    {
        if (installed is not null && upper is null && row[age.Column].IsMissing)
        {
            // Dropping the parts that are still in service would bias the fit, and how long they have run is not known.
            return Reject(row, age.Column, "gives no end. For a part still in service, enter the date or reading of the last check and mark it as not failed");
        }

        if ((installed is null ? 0 : installed.Times.Read(row)) is not { } origin)
        {
            return null;
        }

        double? Age(Field field) => field.Times.Read(row) is { } point ? field.Times.Between(origin, point) : null;
        var watchedFrom = entry is null || row[entry.Column].IsMissing ? 0 : Age(entry);
        var isSound = upper is not null && (row[upper.Column].IsMissing || row[upper.Column].Text.ToUpperInvariant() is "INF" or "INFINITY" or "∞");
        var first = upper is not null && !isSound && row[age.Column].IsMissing ? watchedFrom : Age(age);
        if (watchedFrom is not { } start || first is not { } lower || (count is { } parts ? parts.Numbers.Read(row) : 1) is not { } number)
        {
            return null;
        }

        if ((upper is null || isSound ? lower : Age(upper)) is not { } last || (outcome is var (column, words) ? words.Read(table, row, column) : !isSound) is not { } hasFailed)
        {
            return null;
        }

        if (!hasFailed && last != lower)
        {
            return Reject(row, upper!.Column, $"ends an interval, but the part did not fail. If it was watched over that span, give {Roles.Entry.Flag} {age.Column.Index + 1} {Roles.Time.Flag} {upper.Column.Index + 1}");
        }

        // A part installed after the watch began was watched from new.
        return Check(row, new Life(lower, hasFailed ? last : double.PositiveInfinity, number, installed is null ? start : Math.Max(0, start)));
    }

    private Life? Check(Row row, Life life) => life switch
    {
        { Lower: < 0 } => Reject(row, age.Column, "gives a negative age"),
        _ when life.Upper < life.Lower => Reject(row, upper!.Column, "is before the age at which the part was last sound"),
        { Upper: 0 } => Reject(row, (upper ?? age).Column, "is a failure at age 0, which no Weibull life has"),
        { LastAge: > 1e100 } => Reject(row, (upper ?? age).Column, "is too large to be an age"),
        { Count: < 0 or > 1e12 } => Reject(row, count!.Value.Column, "is not a number of parts"),
        _ when life.Entry < 0 || life.Entry > life.Lower => Reject(row, entry!.Column, $"must lie between 0 and the part's age, {life.Lower.Show(6)}"),
        _ => life,
    };

    private Life? Reject(Row row, Column column, string fault)
    {
        table.Notes.Reject(row, column, fault);
        return null;
    }

    private sealed record Field(Column Column, TimeColumn Times);
}
