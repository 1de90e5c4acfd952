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
            var choices = table.Options.Columns.GetValueOrDefault(role.Name, []);
            foreach (var column in choices.SelectMany(choice => Resolve(table.Columns, role.Flag, choice)).Distinct())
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

    /// <summary>The free columns that the user has not accounted for with <c>--where</c> or <c>--by</c> either.</summary>
    public List<Column> Unused => [.. Free.Except(_table.Selecting)];

    /// <summary>A sentence that tells the user how the columns were understood.</summary>
    public string Summary
    {
        get
        {
            var roles = _taken.OrderBy(entry => entry.Key.Index).GroupBy(entry => entry.Value.Name, entry => entry.Key);
            return string.Join("; ", roles.Select(role => $"{role.Key} from column {Listing.Of(role, most: 4)}"))
                + (Unused is [_, ..] unused ? $"; not used: {Listing.Of(unused)}" : "");
        }
    }

    public bool IsChosenByUser(ColumnRole role) => _table.Options.Columns.ContainsKey(role.Name);

    public List<Column> Chosen(ColumnRole role) => [.. _table.Columns.Where(column => _taken.GetValueOrDefault(column)?.Name == role.Name)];

    /// <summary>The user's columns for a role, or else the free ones that tie for the best heading among those whose values fit.</summary>
    public List<Column> Candidates(ColumnRole role, Func<Column, bool>? fits = null) => IsChosenByUser(role)
        ? Chosen(role)
        : Free.Where(column => role.Score(column) > 0 && fits?.Invoke(column) != false).GroupBy(role.Score).MaxBy(group => group.Key)?.ToList() ?? [];

    public Column? Find(ColumnRole role, Func<Column, bool>? fits = null) => TakeOne(Candidates(role, fits), role);

    /// <summary>Null if there is none, and a question if there are several.</summary>
    public Column? TakeOne(List<Column> columns, ColumnRole role) => columns switch
    {
        [] => null,
        [var only] => Take(only, role),
        _ => throw Unclear(role, columns),
    };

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

    public static List<Column> Named(IReadOnlyList<Column> columns, string choice)
    {
        choice = Cell.From(choice).Text;
        List<Column> named = [.. columns.Where(column => Matches(choice, column.Name))];
        return named.Count > 0 || choice.Any(char.IsAsciiDigit)
            ? named
            : [.. columns.Where(column => ColumnRole.Words(column.Name) is [_, ..] words && words.SequenceEqual(ColumnRole.Words(choice)))];
    }

    /// <summary>The columns that the value of a flag stands for: a name, a pattern, a position, or a list or range of them.</summary>
    public static List<Column> Resolve(IReadOnlyList<Column> columns, string flag, string choice)
    {
        if (Named(columns, choice) is var named && (named.Count > 0 || choice == "none"))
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
            ? [.. choice.Split(',').SelectMany(part => Resolve(columns, flag, part))]
            : throw new InputException($"{flag} {Cell.Quote(choice)} matches no column. The columns are {Listing.Of(columns)}.");
    }
}
