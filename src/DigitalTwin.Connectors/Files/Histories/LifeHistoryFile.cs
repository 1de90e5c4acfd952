using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>At least one life, in an order that does not depend on the file's.</summary>
internal sealed record LifeHistory(IReadOnlyList<Life> Lives, HistorySource Source);

/// <summary>Reads lives: an age and whether it ended in failure, or the two ages between which the failure came.</summary>
internal sealed class LifeHistoryFile
{
    private readonly Table _table;
    private readonly ColumnChooser _chooser;
    private readonly TimeColumn _age;
    private readonly TimeColumn? _upper;
    private readonly TimeColumn? _entry;
    private readonly TimeColumn? _installed;
    private readonly (Column Column, NumberColumn Numbers)? _count;
    private readonly OutcomeColumn? _outcome;

    private LifeHistoryFile(Table table)
    {
        (_table, _chooser) = (table, new ColumnChooser(table, Columns));
        (_installed, _entry) = (Open(_chooser.Find(Roles.Installed)), Open(_chooser.Find(Roles.Entry)));
        _count = _chooser.Find(Roles.Count) is { } counts ? (counts, new NumberColumn(_table, counts)) : null;
        if (_chooser.Candidates(Roles.Lower).Count > 0 && _chooser.Candidates(Roles.Upper).Count > 0 && !_chooser.IsChosenByUser(Roles.Time))
        {
            (_age, _upper) = (Open(_chooser.Require(Roles.Lower))!, Open(_chooser.Require(Roles.Upper)));
            _outcome = OutcomeColumn.Find(_table, _chooser, isNeeded: false);
        }
        else
        {
            _outcome = OutcomeColumn.Find(_table, _chooser, isNeeded: true);
            var ages = _chooser.Find(Roles.Time)
                ?? (_chooser.Free is [var only] ? _chooser.Take(only, Roles.Time) : throw _chooser.Missing(Roles.Time));
            _age = Open(ages)!;
        }

        var countsFromDate = _installed?.IsDate ?? false;
        if (Array.Find([_age, _upper, _entry], times => times is not null && times.IsDate != countsFromDate) is { } odd)
        {
            throw new InputException(odd.IsDate
                ? $"Column {odd.Column} holds dates, and a life needs an age. "
                    + $"Give the date on which each part was new with {Roles.Installed.Flag}, or the ages with {Roles.Time.Flag}."
                : $"Column {_installed!.Column} holds dates, but column {odd.Column} does not. "
                    + $"If it holds ages, add {Roles.Installed.Flag} none.");
        }
    }

    public static IReadOnlyList<ColumnRole> Columns { get; } =
        [Roles.Time, Roles.Failed, Roles.Censored, Roles.Count, Roles.Entry, Roles.Lower, Roles.Upper, Roles.Installed];

    public static LifeHistory Read(string path, HistoryFileOptions? options = null) =>
        TableFile.Read(path, options ?? new(), Columns, table => new LifeHistoryFile(table).ReadAll());

    private static bool IsOpenEnded(Cell cell) => cell.IsMissing || cell.Text.ToUpperInvariant() is "INF" or "INFINITY" or "∞";

    private TimeColumn? Open(Column? column) => column is null ? null : new TimeColumn(_table, column);

    private LifeHistory ReadAll()
    {
        List<Life> lives =
        [
            .. _table.Rows.Select(ReadLife).OfType<Life>()
                .Where(life => life.Count > 0)
                .OrderBy(life => (life.Lower, life.Upper, life.Entry, life.Count)),
        ];
        return lives.Count == 0
            ? throw new InputException($"No row holds a life ({_chooser.Summary}).")
            : new LifeHistory(lives, new HistorySource(_chooser.Summary, _age.Unit, _table.Notes.All));
    }

    private Life? ReadLife(Row row)
    {
        if (_installed is not null && _upper is null && row[_age.Column].IsMissing)
        {
            // Dropping the parts that are still in service would bias the fit, and how long they have run is not known.
            return Reject(row, _age.Column, "gives no end. For a part still in service, "
                + "enter the date or reading of the last check and mark it as not failed");
        }

        if ((_installed is null ? 0 : _installed.Read(row)) is not { } origin)
        {
            return null;
        }

        double? Age(TimeColumn field) => field.Read(row) is { } point ? field.Between(origin, point) : null;
        var watchedFrom = _entry is null || row[_entry.Column].IsMissing ? 0 : Age(_entry);
        var isSound = _upper is not null && IsOpenEnded(row[_upper.Column]);
        var first = _upper is not null && !isSound && row[_age.Column].IsMissing ? watchedFrom : Age(_age);
        if (watchedFrom is not { } start || first is not { } lower || (_count is { } parts ? parts.Numbers.Read(row) : 1) is not { } number)
        {
            return null;
        }

        if ((_upper is null || isSound ? lower : Age(_upper)) is not { } last
            || (_outcome is null ? !isSound : _outcome.HasFailed(row)) is not { } hasFailed)
        {
            return null;
        }

        if (!hasFailed && last != lower)
        {
            return Reject(row, _upper!.Column, "ends an interval, but the part did not fail. "
                + $"If it was watched over that span, give {Roles.Entry.Flag} {_age.Column.Index + 1} {Roles.Time.Flag} {_upper.Column.Index + 1}");
        }

        // A part installed after the watch began was watched from new.
        return Check(row, new Life(lower, hasFailed ? last : double.PositiveInfinity, number, _installed is null ? start : Math.Max(0, start)));
    }

    private Life? Check(Row row, Life life) => life switch
    {
        { Lower: < 0 } => Reject(row, _age.Column, "gives a negative age"),
        _ when life.Upper < life.Lower => Reject(row, _upper!.Column, "is before the age at which the part was last sound"),
        { Upper: 0 } => Reject(row, (_upper ?? _age).Column, "is a failure at age 0, which no Weibull life has"),
        { LastAge: > 1e100 } => Reject(row, (_upper ?? _age).Column, "is too large to be an age"),
        { Count: < 0 or > 1e12 } => Reject(row, _count!.Value.Column, "is not a number of parts"),
        _ when life.Entry < 0 || life.Entry > life.Lower => Reject(row, _entry!.Column, $"must lie between 0 and the part's age, {life.Lower.Show(6)}"),
        _ => life,
    };

    private Life? Reject(Row row, Column column, string fault)
    {
        _table.Notes.Reject(row, column, fault);
        return null;
    }
}
