using DigitalTwin.Connectors.Files.Histories.Logs;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Connectors.Files.Histories.Lives;

/// <summary>Reads lives from a table with a row for each part or batch of parts, or from a log of the dates on which parts were changed.</summary>
internal sealed class LifeHistoryFile
{
    /// <summary>A column with more is one of remarks, and its texts are not fitted apart unless <c>--by</c> asks for it.</summary>
    private const int MostModes = 20;

    private const string UnnamedMode = "(unknown)";

    private readonly Table _table;
    private readonly Selection _selection;
    private readonly ColumnChooser _chooser;
    private readonly LifeColumns _columns;
    private readonly LifeRows _rows;
    private readonly Labels? _modes;
    private readonly Func<Row, bool> _isWanted = _ => true;

    private LifeHistoryFile(Table whole)
    {
        _selection = new Selection(whole, keepsAll: column => ModeColumn.IsOne(whole, column));
        _table = _selection.Table;
        _chooser = new ColumnChooser(_table, Columns);
        _columns = new LifeColumns(_table, _chooser);
        if (_table.Options.Units.Count > 0)
        {
            var units = new UnitRows(_table, UnitRows.Find(_table, _chooser, Roles.Unit, unitsRepeat: false));
            var isWanted = UnitRows.Wanted(_table.Rows.Select(units.Of), _table.Options);
            _isWanted = row => isWanted(units.Of(row));
        }

        if (_columns.Outcome is { } outcome)
        {
            OutcomeColumn.CheckSense(_table, _chooser, outcome, _columns.Age.Column);
            var remedy = $"KIND is failure, suspension or ignore. If the column holds failure modes, give it with {Roles.Mode.Flag}.";
            outcome.Account(_table.Rows.Where(_isWanted), Outcomes.Expected, remedy, Outcomes.Name);
        }

        new UnusedColumns(_table, _chooser, _columns).Check();
        _rows = new LifeRows(_table, _columns);
        _modes = _columns.Mode is { } mode ? new Labels(_table, [mode], mayBeInBlocks: false, StringComparer.OrdinalIgnoreCase) : null;
        Describe();
    }

    public static IReadOnlyList<ColumnRole> Columns { get; } =
    [
        Roles.Time, Roles.Failed, Roles.Censored, Roles.Mode, Roles.Count, Roles.Inspected, Roles.Entry, Roles.Lower, Roles.Upper, Roles.Installed,
        Roles.Unit, Roles.Event, Roles.Component, Roles.Replaced, Roles.Status, Roles.Order, Roles.Usage,
    ];

    public static Grouped<LifeHistory> Read(string path, HistoryFileOptions options) =>
        TableFile.Read(path, options, Columns, table => LogEvidence.IsLog(table, Columns) ? FromLog(table) : new LifeHistoryFile(table).ReadGroups());

    private static Grouped<LifeHistory> FromLog(Table table) => new LogFiles(table, Columns, failuresRenew: true).Read<LifeHistory>((units, source) =>
    {
        var tally = new LifeTally(units.SelectMany(unit => unit.PartLives()));
        return tally.Lives.Count == 0 ? null : new LifeHistory(tally.Lives, source(tally.Warnings), []);
    });

    private void Describe()
    {
        var sentence = _columns switch
        {
            { Inspected: { } inspected } =>
                $"The parts counted in column {inspected.Column} were inspected once, and those in column {_columns.FailedCount!.Column} had failed by then.",
            { FailedCount: { } failed, SoundCount: { } sound } => $"Columns {failed.Column} and {sound.Column} count the failures and the suspensions.",
            { FailedCount: { } failed } => $"Column {failed.Column} counts the failures.",
            { SoundAge: { } sound, HasRowPerPart: true } =>
                $"Each row is a part that failed at the time in column {_columns.Age.Column}, or else was still sound at that in column {sound.Column}.",
            { SoundAge: { } sound } => $"Column {_columns.Age.Column} holds the times of the failures, and column {sound.Column} those of the suspensions.",
            _ => null,
        };
        if (sentence is not null)
        {
            _table.Notes.Tell(sentence);
        }

        if (_columns.Lower is { } lower)
        {
            _table.Notes.Tell($"A failure came between the times in columns {lower.Column} and {_columns.Age.Column}.");
        }

        if (_table.Rows.Select(row => row[_columns.Age.Column]).FirstOrDefault(cell => AgeMark.Split(cell.Text).Side > 0) is { Text: not null } marked)
        {
            _table.Notes.Tell($"An age that is marked like {marked.Quoted} is a suspension.");
        }

        if (_columns.Mode is { } mode && _table.Selecting.Contains(mode))
        {
            _table.Notes.Tell($"Column {mode} holds failure modes, so a failure in another mode than the one fitted counts as a suspension.");
        }
    }

    private Grouped<LifeHistory> ReadGroups()
    {
        var byMode = _columns.Mode is { } column && _selection.By.Contains(column);
        var groups = _selection.Groups(except: _columns.Mode).SelectMany(group => byMode
            ? ModesIn(group.Rows).Select(mode => (group.Name.Length > 0 ? $"{group.Name} / {mode}" : mode, (group.Rows, Mode: (string?)mode)))
            : [(group.Name, (group.Rows, Mode: null))]).ToList();
        var source = _selection.Source(_chooser, _columns.Installed ?? _columns.Age).With(_table.Notes);
        return Grouped<LifeHistory>.Of(source, _selection.By.Count > 0, groups, (group, start) => ReadGroup(group.Rows, group.Mode, start), "holds a life");
    }

    private LifeHistory? ReadGroup(RowList rows, string? mode, HistorySource source)
    {
        var tally = Tally(rows, mode);
        if (tally.Lives.Count == 0)
        {
            return null;
        }

        var isTold = _chooser.IsChosenByUser(Roles.Failed) || _columns.Lower is not null
            || (_columns.Outcome is { } outcome && outcome.Column != _columns.Mode);
        if (!isTold && tally.Lives.All(life => life.HasFailed))
        {
            _table.Notes.Add(
                "all-failed",
                "No column says which parts failed, so all are taken to have. "
                + $"Leaving out parts that are still running makes lives look short; see {Roles.Failed.Flag}.");
        }

        var modes = _modes is not null && mode is null && ModesIn(rows) is { Count: > 1 and <= MostModes } names ? names : [];
        List<(string, IReadOnlyList<Life>)> apart = [.. modes.Select(name => (name, Tally(rows, name).Lives))];
        _table.Notes.Tell($"The ages run from {tally.Lives.Min(life => life.LastAge).Show(6)} to {tally.Lives.Max(life => life.LastAge).Show(6)}.");
        source = source.With(_table.Notes);
        return new LifeHistory(tally.Lives, source with { Warnings = [.. source.Warnings, .. tally.Warnings] }, apart);
    }

    private string ModeOf(Row row) => _modes!.Of(row) is [_, ..] name ? name : UnnamedMode;

    private bool IsCounted(Row row) => _columns.Mode is null || _selection.Accepts(row, _columns.Mode);

    private List<string> ModesIn(RowList rows) =>
    [
        .. rows.Where(row => _isWanted(row) && IsCounted(row) && _rows.Read(row).Any(life => life.HasFailed)).Select(ModeOf).Distinct()
            .Order(UnitNameOrder.Instance),
    ];

    /// <summary>A part that failed in another mode is known to have outlasted this one until it was last sound.</summary>
    private LifeTally Tally(RowList rows, string? mode) => new(
        from row in rows
        where _isWanted(row)
        from life in _rows.Read(row)
        select IsCounted(row) && (mode is null || ModeOf(row) == mode) ? life : life with { Upper = double.PositiveInfinity });
}
