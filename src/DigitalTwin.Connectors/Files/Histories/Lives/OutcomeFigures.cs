using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Columns of figures headed "failures" and "suspensions", which may hold the ages of such parts or their numbers.</summary>
internal sealed class OutcomeFigures
{
    /// <summary>Codes of outcomes go no higher, so a greater number is a count.</summary>
    private const int HighestCode = 3;

    /// <summary>The age or date at which a part was last looked at, which failed parts may have too.</summary>
    private static readonly WordSet OfToday = new("current today now seen observation");

    private static readonly WordSet OfRemainder = new("survived survivors surviving still running unfailed notfailed");

    private readonly Table _table;
    private readonly ColumnChooser _chooser;
    private readonly Column? _failures;
    private readonly Column? _suspensions;

    public OutcomeFigures(Table table, ColumnChooser chooser)
    {
        (_table, _chooser) = (table, chooser);
        bool IsOfSound(Column column) => Roles.Censored.Score(column) > 0 || (OfToday.IsIn(column) && IsHeadedAsTime(column));
        _failures = Find(Roles.Failed, column => Headings.Failure.IsIn(column) && !IsOfSound(column) && !ColumnRole.Words(column.Name).Contains("id"));
        _suspensions = Find(Roles.Censored, IsOfSound);
    }

    /// <summary>Beside a column of times the two are counts, and otherwise they are the ages themselves.</summary>
    public (Column Failed, Column Sound)? TakeAsAges() => _failures is { } failures && _suspensions is { } suspensions && AreAges(failures, suspensions)
        ? (_chooser.Take(failures, Roles.Failed), _chooser.Take(suspensions, Roles.Censored))
        : null;

    /// <summary>Two lists are each filled from the top. With a row for each part the failures have gaps, and come before the end of the watch.</summary>
    public bool AreOfOnePart() => OfToday.IsIn(_suspensions!)
        || (_table.Head().Select(row => row[_failures!].IsMissing).SkipWhile(isBlank => !isBlank).Contains(false) && !_table.HasBlanks(_suspensions!)
            && !_table.Head().Any(row => ColumnValues.NumberIn(row[_failures!]) > ColumnValues.NumberIn(row[_suspensions!])));

    /// <param name="mustCount">Whether another column is known to count parts.</param>
    public (Column? Failed, Column? Sound) TakeAsCounts(bool mustCount)
    {
        if (_failures is { } failures && _suspensions is { } suspensions && !IsHeadedAsTime(failures)
            && _table.HoldsCounts(failures) && _table.HoldsCounts(suspensions) && !AreOppositeMarks(failures, suspensions))
        {
            CheckNotRemainder(failures, suspensions);
            return (TakeCount(failures), _chooser.Take(suspensions, Roles.Censored));
        }

        var isChosenCount = _failures is not null && _chooser.IsChosenByUser(Roles.Failed) && _table.Numbers(_failures).Exists(count => count > HighestCode);
        return (mustCount || isChosenCount ? TakeCount(_failures ?? throw _chooser.Missing(Roles.Failed)) : null, null);
    }

    /// <summary>The failures as counts, if they have turned out to be neither the ages nor the outcomes.</summary>
    public Column? TakeLoneCount() => _failures is { } failures && _chooser.Free.Contains(failures) && _table.HoldsCounts(failures) && !IsHeadedAsTime(failures)
        ? TakeCount(failures)
        : null;

    private bool IsHeadedAsTime(Column column) => Roles.Time.Score(column) > 0 || _table.HoldsDates(column);

    private Column? Find(ColumnRole role, Predicate<Column> isHeadedSo)
    {
        var columns = _chooser.IsChosenByUser(role)
            ? _chooser.Chosen(role) : _chooser.Free.FindAll(column => isHeadedSo(column) && !_table.IsSideFigure(column));
        return columns.FindAll(_table.HoldsTimes).Preferring(column => !IsHeadedAsTime(column)) is [var only] ? only : null;
    }

    private bool AreOppositeMarks(Column failures, Column suspensions) =>
        _table.HoldsAnswers(failures) && _table.HoldsAnswers(suspensions) && _table.Head().All(row => row[failures] != row[suspensions]);

    private bool AreAges(Column failures, Column suspensions)
    {
        if (_chooser.Chosen(Roles.Time).Count > 0 || _table.HoldsAnswers(suspensions) || _table.HoldsAnswers(failures)
            || _table.HoldsDates(failures) != _table.HoldsDates(suspensions))
        {
            return false;
        }

        if (IsHeadedAsTime(suspensions) || _chooser.IsChosenByUser(Roles.Time))
        {
            return true;
        }

        // Ages in whole numbers are hardly ever 0 or 1, and counts often are.
        var areWhole = _table.HoldsCounts(failures) && _table.HoldsCounts(suspensions);
        var lookCounted = _table.HoldsCounts(suspensions) && _table.Numbers(suspensions).Concat(_table.Numbers(failures)).Any(number => number <= 1);
        if (TimeChoice.Numbers(_table, _chooser).Exists(column => column != failures && (lookCounted || !Headings.JobLength.IsIn(column)))
            || (IsHeadedAsTime(failures) && lookCounted))
        {
            return false;
        }

        // Two lists are seldom equally long, while counts fill every row.
        var areFull = _table.Head().All(row => !row[failures].IsMissing && !row[suspensions].IsMissing);
        bool MayBeAges(Column column) => column != failures && column != suspensions && _table.Filled(column).Any() && !Headings.SideFigure.IsIn(column)
            && (lookCounted || (areFull && !_table.HoldsLabels(column)) || (_table.HoldsTimes(column) && !_table.IsBesideThePoint(column)));
        return areWhole && !IsHeadedAsTime(failures) && _chooser.Unused.Find(MayBeAges) is { } unknown
            ? throw new InputException(
                $"Columns {failures} and {suspensions} may hold ages, or numbers of parts at the age in column {unknown}. "
                + $"Give {Roles.Time.Flag} none for the first, or {Roles.Time.Flag} {unknown.Index + 1} for the second.")
            : true;
    }

    private Column TakeCount(Column failures) => Headings.Meter.IsIn(failures) && !_chooser.IsChosenByUser(Roles.Failed) && NeverFall(failures)
        ? throw new InputException(
            $"Column {failures} seems to add up the failures so far, and a fit needs those at each age. "
            + $"Add a column with those, or if this is one, give {Roles.Failed.Flag} {failures.Index + 1}.")
        : _chooser.Take(failures, Roles.Failed);

    private bool NeverFall(Column column) => _table.Numbers(column) is var numbers && numbers.SequenceEqual(numbers.Order());

    /// <summary>A life table counts the same survivors again at each age.</summary>
    private void CheckNotRemainder(Column failures, Column survivors)
    {
        var rows = _table.Head().Select(row => (Failed: ColumnValues.NumberIn(row[failures]) ?? 0, Left: ColumnValues.NumberIn(row[survivors]) ?? 0)).ToList();
        var lost = rows.Zip(rows.Skip(1), (before, after) => before.Left - after.Failed - after.Left).ToList();
        var isRemainder = lost.Count > 1 && lost.TrueForAll(parts => parts == 0 || (parts > 0 && OfRemainder.IsIn(survivors))) && rows[0].Left > 0;
        if (isRemainder && !_chooser.IsChosenByUser(Roles.Censored))
        {
            throw new InputException(
                $"Column {survivors} seems to count the parts that are left, again at each age. A fit needs each part once, at the last age at which it was "
                + $"sound. Add a column with those numbers, or if this is one, give {Roles.Censored.Flag} {survivors.Index + 1}.");
        }
    }
}
