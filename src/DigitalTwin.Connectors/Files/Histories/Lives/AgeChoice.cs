using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Finds the columns that say when each life began and ended.</summary>
internal sealed class AgeChoice(Table table, ColumnChooser chooser)
{
    private static readonly WordSet OfStart = new("start from von begin beginn");

    private static readonly WordSet OfRemoval = new("removed removal replaced replacement end finish out off ausbau ausbaudatum ausgebaut to bis stop");

    private static readonly WordSet OfInspection = new("inspected inspection ok good check checked seen sound");

    public static bool StartsSpan(Column column) => OfStart.IsIn(column);

    public static bool EndsSpan(Column column) => OfRemoval.IsIn(column) || Headings.Failure.IsIn(column);

    public static bool IsLastInspection(Column column) => Roles.Lower.Score(column) > 0 && OfInspection.IsIn(column);

    /// <summary>A date of installation is of no use beside a column of ages, and is then passed over.</summary>
    public Column? Installed()
    {
        var candidates = chooser.Candidates(Roles.Installed, column => HoldsAges(column) && !Headings.Since(column).Any());
        if (chooser.IsChosenByUser(Roles.Installed))
        {
            return chooser.TakeOne(candidates, Roles.Installed);
        }

        candidates = candidates.Count > 0 ? candidates : chooser.Free.FindAll(column => StartsSpan(column) && table.HoldsDates(column));
        if (!candidates.Exists(IsOnCalendar))
        {
            return chooser.TakeOne(candidates, Roles.Installed);
        }

        var isTimeChosen = chooser.IsChosenByUser(Roles.Time);
        var ages = (isTimeChosen ? chooser.Chosen(Roles.Time) : TimeChoice.Numbers(table, chooser)).FindAll(column => !IsOnCalendar(column));
        var ends = chooser.Free.Except(candidates).Where(table.HoldsDates).ToList();
        if (ends.Count > 0 && !isTimeChosen && !ages.Exists(Headings.RunningTime.IsIn))
        {
            ages.RemoveAll(Headings.JobLength.IsIn);
            if (ages.Count > 0)
            {
                throw ColumnChooser.Unclear(Roles.Time, ends.Concat(ages));
            }
        }

        return ages.Count > 0 ? null : chooser.TakeOne(candidates, Roles.Installed);
    }

    public Column? Entry() => chooser.Find(
        Roles.Entry, column => !table.Filled(column).Any()
            || (!table.NumbersTheRows(column) && (Roles.Entry.Score(column) > 1 ? table.HoldsTimes(column) : HoldsAges(column))));

    /// <summary>Both bounds, or else only a lower one that the user chose.</summary>
    public (Column? Lower, Column? Upper) Bounds(TimeColumn? installed)
    {
        bool Fits(Column column) => !table.Filled(column).Any() || table.Mostly(column, LifeRows.IsOpenEnded)
            || (table.HoldsTimes(column) && table.HoldsDates(column) == (installed?.IsDate ?? false));
        var (lowers, uppers) = (chooser.Candidates(Roles.Lower, Fits), chooser.Candidates(Roles.Upper, Fits));
        if (lowers.Count == 0 && uppers is [{ Name: "time2" }])
        {
            lowers = chooser.Candidates(Roles.Time, Fits);
        }

        return lowers.Count > 0 && uppers.Count > 0 && !chooser.IsChosenByUser(Roles.Time)
            ? (chooser.TakeOne(lowers, Roles.Lower), chooser.TakeOne(uppers, Roles.Upper))
            : (chooser.TakeOne(chooser.Chosen(Roles.Lower), Roles.Lower), null);
    }

    public Column? LastInspection(TimeColumn age) =>
        chooser.Find(Roles.Lower, column => IsLastInspection(column) && HoldsAges(column) && table.HoldsDates(column) == age.IsDate);

    /// <summary>The column in which each life ends: dates or years if it began with those, and otherwise numbers.</summary>
    public Column Age(TimeColumn? installed)
    {
        if (chooser.IsChosenByUser(Roles.Time))
        {
            return chooser.Find(Roles.Time) ?? throw chooser.Missing(Roles.Time);
        }

        var isDated = installed?.IsDate ?? false;
        var dates = chooser.Free.FindAll(column => table.HoldsDates(column) && DateChoice.Rank(column) > DateRank.Planned);
        var years = installed is not null && table.HoldsYears(installed.Column) ? chooser.Free.FindAll(table.HoldsYears) : [];
        var numbers = years.Count > 0 ? years : TimeChoice.Numbers(table, chooser);
        if (!isDated && dates.Count > 0 && numbers.Count > 0 && numbers.TrueForAll(Headings.JobLength.IsIn))
        {
            throw new InputException(
                $"Column {numbers[0]} may hold the lives, or only how long each job took. If the lives, give {Roles.Time.Flag} {numbers[0].Index + 1}. "
                + $"If not, name the dates with {Roles.Time.Flag}, and either {Roles.Installed.Flag} or, for a log of events, {Roles.Unit.Flag}.");
        }

        var columns = (isDated || numbers.Count == 0 ? dates : numbers).Preferring(column => !IsLastInspection(column));
        if (installed is not null && columns.FindAll(EndsSpan) is [_, ..] endings)
        {
            return chooser.TakeOne(endings, Roles.Time)!;
        }

        // A column with the right heading and the wrong values is still read, so that the complaint names a cell.
        return TimeChoice.Best(table, chooser, columns) ?? chooser.Find(Roles.Time, column => !table.HoldsTimes(column)) ?? OnlyFigures();
    }

    /// <summary>With no heading to go by, the one column of figures that is nothing else must be the ages.</summary>
    private Column OnlyFigures() =>
        chooser.Free.Preferring(column => table.HoldsTimes(column) && !table.IsBesideThePoint(column) && Roles.Count.Score(column) == 0)
            .Preferring(column => !IsLastInspection(column)) is [var only]
            ? chooser.Take(only, Roles.Time)
            : throw chooser.Missing(Roles.Time);

    private bool HoldsAges(Column column) => table.HoldsTimes(column) && !table.HoldsAnswers(column);

    private bool IsOnCalendar(Column column) => table.HoldsDates(column) || table.HoldsYears(column);
}
