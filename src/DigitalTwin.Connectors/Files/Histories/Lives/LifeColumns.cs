using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Works out which columns of a table of lives hold the ages, the outcomes and the counts.</summary>
internal sealed class LifeColumns
{
    private static readonly WordSet OfFailure = new("failure failures failed fail fails ttf ausfall ausfälle ausgefallen deaths");

    /// <summary>The age or date at which a part was last looked at, which failed parts may have too.</summary>
    private static readonly WordSet OfToday = new("current today now seen observation");

    private static readonly WordSet OfRemoval = new("removed removal replaced replacement end out off ausbau ausbaudatum ausgebaut to bis stop");

    private static readonly WordSet OfInspection = new("inspected inspection ok good check checked seen sound");

    private readonly Table _table;
    private readonly ColumnChooser _chooser;

    public LifeColumns(Table table, ColumnChooser chooser)
    {
        (_table, _chooser) = (table, chooser);
        Mode = ModeColumn.Find(table, chooser);
        Installed = Open(FindInstalled());
        Entry = Open(chooser.Find(Roles.Entry, column => HoldsAges(column) || !table.Filled(column).Any()));
        Inspected = Counts(chooser.Find(Roles.Inspected, table.HoldsCounts));
        var (lower, upper) = FindBounds();
        var (failures, suspensions) = (Figures(Roles.Failed), Figures(Roles.Censored));
        if (upper is null && failures is not null && suspensions is not null && AreAges(failures, suspensions))
        {
            (Age, SoundAge) = (Open(chooser.Take(failures, Roles.Failed))!, Open(chooser.Take(suspensions, Roles.Censored)));
            HasRowPerPart = Installed is not null || OfToday.IsIn(suspensions) || table.Head().SkipWhile(IsFilled).Any(IsFilled);
            bool IsFilled(Row row) => !row[failures].IsMissing;
        }
        else
        {
            var areCounts = failures is not null && suspensions is not null && table.HoldsCounts(failures) && table.HoldsCounts(suspensions)
                && !(table.HoldsAnswers(failures) && table.HoldsAnswers(suspensions) && table.Head().All(row => row[failures] != row[suspensions]));
            if (areCounts && !OfFailureAge(failures!))
            {
                (FailedCount, SoundCount) = (Counts(chooser.Take(failures!, Roles.Failed)), Counts(chooser.Take(suspensions!, Roles.Censored)));
            }
            else if (Inspected is not null || (failures is not null && chooser.IsChosenByUser(Roles.Failed) && table.Numbers(failures).Exists(n => n > 3)))
            {
                FailedCount = Counts(chooser.Take(failures ?? throw chooser.Missing(Roles.Failed), Roles.Failed));
            }
            else
            {
                Outcome = OutcomeColumn.Find(table, chooser, hasBounds: upper is not null);
            }

            Age = Open(upper ?? FindAge())!;
            lower ??= chooser.Find(Roles.Lower, column => OfInspection.IsIn(column) && HoldsAges(column) && table.HoldsDates(column) == Age.IsDate);
            (Lower, HasBounds) = (Open(lower), upper is not null && !OfInspection.IsIn(lower!));
            if (Outcome is null && FailedCount is null && failures is not null && chooser.Free.Contains(failures) && table.HoldsCounts(failures))
            {
                FailedCount = Counts(chooser.Take(failures, Roles.Failed));
            }
        }

        if (FailedCount is null && SoundAge is null)
        {
            Outcome ??= Mode is null || chooser.IsChosenByUser(Roles.Failed) ? null : ModeColumn.AsOutcomes(table, Mode);
        }

        Count = FailedCount is null ? Counts(chooser.Find(Roles.Count, IsCount)) : null;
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

    /// <summary>Whether the ages are headed as those of failures, so that a blank is a part that has not failed.</summary>
    public bool AgesAreOfFailures => OfFailure.IsIn(Age.Column);

    private static bool OfFailureAge(Column column) => Roles.Time.Score(column) > 0;

    private TimeColumn? Open(Column? column) => column is null ? null : new TimeColumn(_table, column, hasAgeMarks: true);

    private NumberColumn? Counts(Column? column) => column is null ? null : new NumberColumn(_table, column);

    private bool HoldsAges(Column column) => _table.HoldsTimes(column) && !(_table.HoldsAnswers(column) && Roles.Entry.Score(column) < 2);

    /// <summary>A date of installation is of no use beside a column of ages.</summary>
    private Column? FindInstalled()
    {
        var candidates = _chooser.Candidates(Roles.Installed, column => HoldsAges(column) && !Headings.Since(column).Any());
        if (_chooser.IsChosenByUser(Roles.Installed))
        {
            return _chooser.TakeOne(candidates, Roles.Installed);
        }

        candidates = candidates.Count > 0 ? candidates : _chooser.Free.FindAll(column => StartsSpan(column) && _table.HoldsDates(column));
        if (!candidates.Exists(column => _table.HoldsDates(column) || _table.HoldsYears(column)))
        {
            return _chooser.TakeOne(candidates, Roles.Installed);
        }

        var ages = (_chooser.IsChosenByUser(Roles.Time) ? _chooser.Chosen(Roles.Time) : TimeChoice.Numbers(_table, _chooser))
            .FindAll(column => !_table.HoldsDates(column) && !_table.HoldsYears(column));
        var ends = _chooser.Free.Except(candidates).Where(_table.HoldsDates).ToList();
        if (ends.Count > 0 && !_chooser.IsChosenByUser(Roles.Time) && !ages.Exists(Headings.RunningTime.IsIn))
        {
            ages.RemoveAll(Headings.JobLength.IsIn);
            if (ages.Count > 0)
            {
                throw ColumnChooser.Unclear(Roles.Time, ends.Concat(ages));
            }
        }

        return ages.Count > 0 ? null : _chooser.TakeOne(candidates, Roles.Installed);
    }

    public static bool StartsSpan(Column column) => ColumnRole.Words(column.Name).Any(word => word is "start" or "from" or "von" or "begin" or "beginn");

    private (Column? Lower, Column? Upper) FindBounds()
    {
        bool Fits(Column column) => !_table.Filled(column).Any() || (_table.HoldsTimes(column) && _table.HoldsDates(column) == (Installed?.IsDate ?? false))
            || _table.Mostly(column, LifeRows.IsOpenEnded);
        var (lowers, uppers) = (_chooser.Candidates(Roles.Lower, Fits), _chooser.Candidates(Roles.Upper, Fits));
        if (lowers.Count == 0 && uppers is [{ Name: "time2" }])
        {
            lowers = _chooser.Candidates(Roles.Time, Fits);
        }

        return lowers.Count > 0 && uppers.Count > 0 && !_chooser.IsChosenByUser(Roles.Time)
            ? (_chooser.TakeOne(lowers, Roles.Lower), _chooser.TakeOne(uppers, Roles.Upper))
            : (_chooser.TakeOne(_chooser.Chosen(Roles.Lower), Roles.Lower), null);
    }

    /// <summary>The column of figures, which may be ages or counts, that is headed as being about the failures or about the suspensions.</summary>
    private Column? Figures(ColumnRole role)
    {
        bool IsSound(Column column) =>
            Roles.Censored.Score(column) > 0 || (OfToday.IsIn(column) && (Roles.Time.Score(column) > 0 || _table.HoldsDates(column)));
        var columns = _chooser.IsChosenByUser(role)
            ? _chooser.Chosen(role)
            : _chooser.Free.FindAll(column => !_table.IsSideFigure(column)
                && (role == Roles.Censored ? IsSound(column) : OfFailure.IsIn(column) && !IsSound(column) && !ColumnRole.Words(column.Name).Contains("id")));
        columns = columns.FindAll(_table.HoldsTimes);
        return (columns.Count > 1 ? columns.FindAll(column => !OfFailureAge(column) && !_table.HoldsDates(column)) : columns) is [var only] ? only : null;
    }

    /// <summary>Beside a column of times the two columns are counts, and otherwise they are the ages themselves.</summary>
    private bool AreAges(Column failures, Column suspensions)
    {
        if (_chooser.Chosen(Roles.Time).Count > 0 || _table.HoldsAnswers(suspensions) || _table.HoldsAnswers(failures)
            || _table.HoldsDates(failures) != _table.HoldsDates(suspensions))
        {
            return false;
        }

        var hasTimeWords = OfFailureAge(suspensions) || _table.HoldsDates(suspensions);
        if (hasTimeWords || _chooser.IsChosenByUser(Roles.Time))
        {
            return true;
        }

        var times = TimeChoice.Numbers(_table, _chooser).FindAll(column => column != failures);
        var looksCounted = _table.HoldsCounts(suspensions) && _table.Numbers(suspensions).Concat(_table.Numbers(failures)).Any(number => number <= 1);
        if (times.Exists(column => !Headings.JobLength.IsIn(column) || looksCounted) || (OfFailureAge(failures) && looksCounted))
        {
            return false;
        }

        return _chooser.Unused.Find(column => column != failures && column != suspensions && _table.HoldsTimes(column) && !_table.IsBesideThePoint(column))
            is { } unknown
            ? throw new InputException(
                $"Columns {failures} and {suspensions} may hold ages, or numbers of parts at the age in column {unknown}. "
                + $"Give {Roles.Time.Flag} none for the first, or {Roles.Time.Flag} {unknown.Index + 1} for the second.")
            : true;
    }

    private Column FindAge()
    {
        if (_chooser.IsChosenByUser(Roles.Time))
        {
            return _chooser.Find(Roles.Time) ?? throw _chooser.Missing(Roles.Time);
        }

        bool IsLastInspection(Column column) => Roles.Lower.Score(column) > 0 && OfInspection.IsIn(column);
        var isDated = Installed?.IsDate ?? false;
        var dates = _chooser.Free.FindAll(column => _table.HoldsDates(column) && DateChoice.Rank(column) > DateRank.Planned);
        var numbers = TimeChoice.Numbers(_table, _chooser);
        var years = Installed is not null && _table.HoldsYears(Installed.Column) ? _chooser.Free.FindAll(_table.HoldsYears) : [];
        var columns = isDated || (numbers.Count == 0 && years.Count == 0) ? dates : years.Count > 0 ? years : numbers;
        columns = columns.FindAll(column => !IsLastInspection(column)) is [_, ..] others ? others : columns;
        if (Installed is not null && columns.FindAll(column => OfRemoval.IsIn(column) || OfFailure.IsIn(column)) is [_, ..] endings)
        {
            return _chooser.TakeOne(endings, Roles.Time)!;
        }

        if (!isDated && dates.Count > 0 && numbers.Count > 0 && numbers.TrueForAll(Headings.JobLength.IsIn))
        {
            throw new InputException(
                $"Column {numbers[0]} may hold the lives, or only how long each job took. If the lives, give {Roles.Time.Flag} {numbers[0].Index + 1}. "
                + $"If not, name the dates with {Roles.Time.Flag}, and either {Roles.Installed.Flag} or, for a log of events, {Roles.Unit.Flag}.");
        }

        // With no heading to go by, the one column of figures that is nothing else must be the ages.
        var figures = _chooser.Free.FindAll(column => _table.HoldsTimes(column) && !_table.IsBesideThePoint(column) && Roles.Count.Score(column) == 0);
        return TimeChoice.Best(_table, _chooser, columns)
            ?? _chooser.Find(Roles.Time, column => !_table.HoldsTimes(column))
            ?? ((figures.Count == 0 ? _chooser.Free : figures) is [var only] ? _chooser.Take(only, Roles.Time) : throw _chooser.Missing(Roles.Time));
    }

    /// <summary>"Number" and "N" also head row numbers and serial numbers, and "frequency" a speed.</summary>
    private bool IsCount(Column column)
    {
        var numbers = _table.Numbers(column);
        var mayNumber = ColumnRole.Words(column.Name) is ["number" or "n"];
        var areSerials = numbers.Count > 2 && numbers.Distinct().Count() == numbers.Count
            && (numbers.Min() > numbers.Max() / 2 || numbers.Max() == numbers.Count);
        return _table.HoldsNumbers(column) && !column.Name.Contains("Hz", StringComparison.Ordinal)
            && !(mayNumber && (_table.NumbersTheRows(column) || areSerials));
    }

    private void CheckDates()
    {
        var countsFromDate = Installed?.IsDate ?? false;
        var columns = new[] { Age, SoundAge, Lower, Entry }.OfType<TimeColumn>();
        if (columns.FirstOrDefault(times => times.IsDate != countsFromDate && _table.Filled(times.Column).Any()) is { } odd)
        {
            throw new InputException(odd.IsDate
                ? $"Column {odd.Column} holds dates, and a life needs an age. Give the date on which each part was new with {Roles.Installed.Flag}, "
                    + $"or the ages with {Roles.Time.Flag}. "
                    + $"If the rows are a log of events, name their machines with {Roles.Unit.Flag}, or 'none' for one machine."
                : $"Column {Installed!.Column} holds dates, but column {odd.Column} does not. If it holds ages, add {Roles.Installed.Flag} none.");
        }
    }
}
