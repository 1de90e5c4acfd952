using System.IO.Enumeration;
using DigitalTwin.Core;

namespace DigitalTwin.Connectors.Files.Tables;

/// <summary>Gives each role its column: the one that the user chose, or else the one whose heading fits best.</summary>
internal sealed class ColumnChooser
{
    private readonly Table _table;
    private readonly Dictionary<Column, ColumnRole> _taken = [];

    public ColumnChooser(Table table, IEnumerable<ColumnRole> roles)
    {
        _table = table;
        foreach (var role in roles)
        {
            foreach (var column in _table.Options.Columns.GetValueOrDefault(role.Name, []).SelectMany(choice => Resolve(role, choice)).Distinct())
            {
                if (!_taken.TryAdd(column, role))
                {
                    throw new InputException($"Column {column} is chosen by both {_taken[column].Flag} and {role.Flag}.");
                }
            }
        }
    }

    /// <summary>The columns that have no role yet, without those that have neither a name nor a value.</summary>
    public List<Column> Free =>
        [.. _table.Columns.Where(column => !_taken.ContainsKey(column) && (column.Name.Length > 0 || _table.Filled(column).Any()))];

    /// <summary>A sentence that tells the user how the columns were understood.</summary>
    public string Summary
    {
        get
        {
            var roles = _taken.OrderBy(entry => entry.Key.Index).GroupBy(entry => entry.Value.Name, entry => entry.Key);
            return string.Join("; ", roles.Select(role => $"{role.Key} from column {Listing.Of(role, most: 4)}"))
                + (Free is [_, ..] unused ? $"; not used: {Listing.Of(unused, most: 4)}" : "");
        }
    }

    public bool IsChosenByUser(ColumnRole role) => _table.Options.Columns.ContainsKey(role.Name);

    public List<Column> Chosen(ColumnRole role) => [.. _table.Columns.Where(column => _taken.GetValueOrDefault(column) == role)];

    /// <summary>The user's columns for a role, or else the free ones that tie for the best heading.</summary>
    public List<Column> Candidates(ColumnRole role)
    {
        if (IsChosenByUser(role))
        {
            return Chosen(role);
        }

        return Free.GroupBy(column => role.Score(column.Name)).Where(group => group.Key > 0).MaxBy(group => group.Key)?.ToList() ?? [];
    }

    public Column? Find(ColumnRole role) => Candidates(role) switch
    {
        [] => null,
        [var only] => Take(only, role),
        var several => throw Unclear(role, several),
    };

    public Column Require(ColumnRole role) => Find(role) ?? throw Missing(role);

    public Column Take(Column column, ColumnRole role)
    {
        _taken[column] = role;
        return column;
    }

    public InputException Missing(ColumnRole role) =>
        new($"No column was recognised as {role.Meaning}. Give its name or position with {role.Flag}. "
            + $"The columns are {Listing.Of(_table.Columns)}.");

    public static InputException Unclear(ColumnRole role, IEnumerable<Column> columns) =>
        new($"More than one column could be {role.Meaning}: {Listing.Of(columns)}. Choose by name or position with {role.Flag}.");

    /// <summary>Whether a name fits what the user typed, in any letter case and with * for any text.</summary>
    public static bool Matches(string pattern, string name) =>
        name.Equals(pattern, StringComparison.OrdinalIgnoreCase) || FileSystemName.MatchesSimpleExpression(pattern, name);

    private List<Column> Resolve(ColumnRole role, string choice)
    {
        choice = Cell.From(choice).Text;
        var columns = _table.Columns;
        List<Column> named = [.. columns.Where(column => Matches(choice, column.Name))];
        if (named.Count == 0 && !choice.Any(char.IsAsciiDigit))
        {
            named = [.. columns.Where(column => ColumnRole.Words(column.Name) is [_, ..] words && words.SequenceEqual(ColumnRole.Words(choice)))];
        }

        if (named.Count > 0 || choice == "none")
        {
            return named;
        }

        var ends = choice.Split('-');
        if (ends.Length <= 2 && int.TryParse(ends[0], out var first) && int.TryParse(ends[^1], out var last)
            && first >= 1 && first <= last && last <= columns.Count)
        {
            return [.. columns.Take((first - 1)..last)];
        }

        return choice.Contains(',')
            ? [.. choice.Split(',').SelectMany(part => Resolve(role, part))]
            : throw new InputException($"{role.Flag} {Cell.Quote(choice)} matches no column. The columns are {Listing.Of(columns)}.");
    }
}
