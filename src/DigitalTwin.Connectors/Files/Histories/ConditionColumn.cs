using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>A column of a working condition: numbers if all its filled cells are numbers, and otherwise texts.</summary>
internal sealed class ConditionColumn
{
    private readonly Column _column;
    private readonly NumberColumn? _numbers;

    public ConditionColumn(Table table, Column column)
    {
        _column = column;
        if (!table.Filled(column).Any())
        {
            throw new InputException($"{Roles.Condition.Flag}: column {column} is empty.");
        }

        var numbers = new NumberColumn(table, column);
        _numbers = numbers.HoldsOnlyNumbers ? numbers : null;
    }

    public bool IsFilled(Row row) => _numbers is null ? !row[_column].IsBlank : !row[_column].IsMissing;

    /// <summary>The condition in each of a unit's rows, which are in order of time. A blank keeps the value before it, or takes the first.</summary>
    public Condition[] Along(string unit, IReadOnlyList<Row> rows)
    {
        var held = Read(rows.Any(IsFilled) ? rows.First(IsFilled) : throw new InputException(
            $"{Roles.Condition.Flag}: column {_column} is empty for unit {Cell.Quote(unit)}. Fill it in, or choose the other units with --unit."));
        return [.. rows.Select(row => held = IsFilled(row) ? Read(row) : held)];
    }

    private Condition Read(Row row)
    {
        var name = _column.Name.Length > 0 ? _column.Name : $"column {_column}";
        return _numbers is null ? new Condition(name, Text: row[_column].Text) : new Condition(name, _numbers.Read(row));
    }
}
