using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Finds the columns that name the machines of a log.</summary>
internal sealed class LogUnits(Table table, ColumnChooser chooser)
{
    private static readonly WordSet OfSite = new("site siteid plant werk");

    /// <summary>A machine if one is named, and otherwise a part.</summary>
    public List<Column> ByHeading()
    {
        // With running times, a row for each unit is a log too.
        var mustRepeat = chooser.Free.Exists(table.HoldsDates) || chooser.Candidates(Roles.Asset).Count > 1;
        return UnitRows.Find(table, chooser, Roles.Asset, mustRepeat) is [_, ..] machines ? machines : UnitRows.Find(table, chooser, Roles.Unit);
    }

    /// <summary>A unit's record ends once, so a column with one such row for each of its labels names the units, whatever its heading.</summary>
    public List<Column> ByEnds(CodeColumn? events)
    {
        bool EndsOncePerLabel(Column column) => MayNameUnits(column) && table.Rows
            .AggregateBy(row => row[column], 0, (ends, row) => ends + (events.Meaning(row[events.Column]) == EventKind.End ? 1 : 0))
            .All(label => label.Value == 1);
        return events is not null && !chooser.IsChosenByUser(Roles.Unit) && chooser.Unused.FindAll(EndsOncePerLabel) is [var only]
            ? [chooser.Take(only, Roles.Asset)]
            : [];
    }

    /// <summary>Once every other column has its role, looks at those left for any that would tell more units apart.</summary>
    public void Check(List<Column> found)
    {
        if (chooser.IsChosenByUser(Roles.Unit))
        {
            return;
        }

        if (found.Count == 0 && chooser.Unused.Find(MayNameUnits) is { } labels)
        {
            throw new InputException($"Column {labels} may name the units. If so, give {Roles.Unit.Flag} {labels.Index + 1}; if not, {Roles.Unit.Flag} none.");
        }

        bool Splits(Column site) =>
            UnitRows.Runs(table, found).Exists(rows => rows.Select(row => row[site]).Where(cell => !cell.IsBlank).Distinct().Count() > 1);
        if (chooser.Unused.Find(column => OfSite.IsAllOf(column.Name) && Splits(column)) is { } sites)
        {
            table.Notes.Add(
                "units-on-several-sites",
                $"A unit has rows under several values of column {sites}, and was read as one. If those are different machines, "
                + $"give {Roles.Unit.Flag} {string.Join(',', found.Prepend(sites).Select(column => column.Index + 1))}.");
        }
    }

    private bool MayNameUnits(Column column) => table.HoldsLabels(column) && !table.IsSideFigure(column) && !table.HoldsDates(column)
        && !Array.Exists([Headings.Remark, Headings.JobLength, Headings.Calendar], words => words.IsIn(column))
        && Roles.Time.Score(column) + Roles.Mode.Score(column) == 0;
}
