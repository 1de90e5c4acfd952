using DigitalTwin.Connectors.Files.Tables;

namespace DigitalTwin.Connectors.Files.Histories.Logs;

/// <summary>Opens a file of replacements or PMs. The flags name the columns of the main file, so each is looked for again in this one.</summary>
internal static class FurtherLog
{
    /// <returns>The file, and whether every test of <c>--where</c> could be made on it.</returns>
    public static (LogFile File, bool IsSelected) Open(string path, EventKind kind, Table main, IReadOnlyList<ColumnRole> roles)
    {
        var plain = main.Options with { Columns = new Dictionary<string, string[]>(), Sheet = null, HeaderLine = null, Events = [] };
        return TableFile.Read(path, plain, roles, table =>
        {
            string[] Counterparts(string flag, string choice, bool byValues) =>
            [
                .. ColumnChooser.Resolve(main.Columns, flag, choice).Select(column => Counterpart(main, column, table, byValues))
                    .OfType<Column>().Select(column => $"{column.Index + 1}"),
            ];

            List<string> where =
            [
                .. from test in plain.Where.Select(Selection.Split)
                   from column in Counterparts("--where", test.Column, byValues: true)
                   select $"{column}{(test.IsWanted ? "=" : "!=")}{test.Value}",
            ];
            var columns = main.Options.Columns.Where(role => role.Key != Roles.Event.Name)
                .Select(role => (role.Key, Choices: role.Value is ["none"] ? role.Value
                    : [.. role.Value.SelectMany(choice => Counterparts($"--{role.Key}-column", choice, byValues: role.Key == Roles.Unit.Name))]))
                .Where(role => role.Choices.Length > 0)
                .ToDictionary();
            List<string> by = [.. plain.By.SelectMany(choice => Counterparts("--by", choice, byValues: true))];
            var file = new LogFile(table with { Options = plain with { Where = where, By = by, Columns = columns } }, roles, kind);
            table.Notes.Tell($"Every row is {EventColumn.Name(kind)}. Read {file.Columns.Chooser.Summary}.");
            return (file, where.Count == plain.Where.Count);
        });
    }

    /// <summary>The column of the same name, or else the one that holds mostly the same texts.</summary>
    private static Column? Counterpart(Table main, Column column, Table other, bool byValues)
    {
        var texts = main.AllRows.Tally(column).Select(code => code.Cell.Text).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return other.Columns.FirstOrDefault(found => found.Name.Length > 0 && found.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase))
            ?? (byValues && other.Columns.Where(found => other.Mostly(found, cell => texts.Contains(cell.Text))).ToList() is [var only] ? only : null);
    }
}
