using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>The columns of a table of lives: those with the ages, the outcomes and the counts.</summary>
/// <remarks>Each step takes its columns from those that the steps before it have left, so the plainest headings come first.</remarks>
internal sealed class LifeColumns
{
    /// <summary>Counts rise in every one of so many rows by chance in one table in 700.</summary>
    private const int ConvincingRows = 6;

    private readonly Table _table;

    public LifeColumns(Table table, ColumnChooser chooser)
    {
        _table = table;
        var ages = new AgeChoice(table, chooser);
        Mode = ModeColumn.Find(table, chooser);
        Installed = Times(ages.Installed());
        Entry = Times(ages.Entry());
        Inspected = Counts(chooser.Find(Roles.Inspected, table.HoldsCounts));
        var (lower, upper) = ages.Bounds(Installed);
        var figures = new OutcomeFigures(table, chooser);
        if (upper is null && figures.TakeAsAges() is var (failed, sound))
        {
            (Age, SoundAge) = (Times(failed)!, Times(sound));
            HasRowPerPart = Installed is not null || figures.AreOfOnePart();
        }
        else
        {
            var (failedCount, soundCount) = figures.TakeAsCounts(mustCount: Inspected is not null);
            Outcome = failedCount is null ? OutcomeColumn.Find(table, chooser, hasBounds: upper is not null, hasDates: Installed is not null) : null;
            Age = Times(upper ?? ages.Age(Installed))!;
            Lower = Times(lower ?? ages.LastInspection(Age));
            HasBounds = upper is not null && !AgeChoice.IsLastInspection(lower!);
            (FailedCount, SoundCount) = (Counts(failedCount ?? (Outcome is null ? figures.TakeLoneCount() : null)), Counts(soundCount));
            if (Outcome is null && FailedCount is null && Mode is not null && !chooser.IsChosenByUser(Roles.Failed))
            {
                Outcome = ModeColumn.AsOutcomes(table, Mode);
            }
        }

        Count = FailedCount is null ? Counts(chooser.Find(Roles.Count, CountsParts)) : null;
        Usage = UsageColumn.Find(table, chooser, Age);
        CheckDates();
    }

    /// <summary>The age at failure or suspension, or the upper bound of a failure.</summary>
    public TimeColumn Age { get; }

    /// <summary>The ages of the suspensions, where <see cref="Age"/> has only those of the failures.</summary>
    public TimeColumn? SoundAge { get; }

    /// <summary>Whether a row with both those ages is one part that failed, and not an entry in each of two lists.</summary>
    public bool HasRowPerPart { get; }

    public TimeColumn? Lower { get; }

    /// <summary>Whether <see cref="Lower"/> and <see cref="Age"/> are headed as two bounds, and not as a last inspection and an age.</summary>
    public bool HasBounds { get; }

    public TimeColumn? Entry { get; }

    public TimeColumn? Installed { get; }

    public CodeColumn? Outcome { get; }

    public Column? Mode { get; }

    public NumberColumn? Count { get; }

    public NumberColumn? FailedCount { get; }

    public NumberColumn? SoundCount { get; }

    public NumberColumn? Inspected { get; }

    public UsageColumn? Usage { get; }

    private TimeColumn? Times(Column? column) => column is null ? null : new TimeColumn(_table, column, hasAgeMarks: true);

    private NumberColumn? Counts(Column? column) => column is null ? null : new NumberColumn(_table, column);

    /// <summary>"Number", "N" and "Units" also head row numbers and serial numbers, and "frequency" a speed.</summary>
    private bool CountsParts(Column column)
    {
        var numbers = _table.Numbers(column);
        var areSerials = numbers.Count > 2 && numbers.Distinct().Count() == numbers.Count
            && (numbers.Min() > numbers.Max() / 2 || numbers.Max() == numbers.Count);
        var onlyRise = numbers.Count >= ConvincingRows && numbers.Zip(numbers.Skip(1)).All(step => step.Second > step.First);
        var numbersParts = ColumnRole.Words(column.Name) switch
        {
            ["number" or "n"] => areSerials || onlyRise || _table.NumbersTheRows(column),
            ["units" or "parts"] => _table.NumbersTheRows(column),
            _ => false,
        };
        return _table.HoldsNumbers(column) && !numbersParts && !column.Name.Contains("Hz", StringComparison.OrdinalIgnoreCase);
    }

    private void CheckDates()
    {
        var countsFromDate = Installed?.IsDate ?? false;
        var columns = new[] { Age, SoundAge, Lower, Entry }.OfType<TimeColumn>();
        if (columns.FirstOrDefault(times => times.IsDate != countsFromDate && _table.Filled(times.Column).Any()) is { } odd)
        {
            throw new InputException(odd.IsDate
                ? $"Column {odd.Column} holds dates, and a life needs an age. Give the date on which each part was new with {Roles.Installed.Flag}, "
                    + $"or the ages with {Roles.Time.Flag}. If the rows are a log of events, name their machines with {Roles.Unit.Flag}, "
                    + "or 'none' for one machine."
                : $"Column {Installed!.Column} holds dates, but column {odd.Column} does not. If it holds ages, add {Roles.Installed.Flag} none.");
        }
    }
}
