using System.CommandLine;
using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Worker.Commands;

/// <summary>The FILE argument of a command that reads a history, and the flags that say how to read it.</summary>
/// <param name="hasGroups">Whether the command can give a result for each group of rows.</param>
internal sealed class HistoryFileFlags(IReadOnlyList<ColumnRole> roles, bool hasGroups = false)
{
    private readonly Argument<string> _file = new("FILE") { Description = "The history: CSV or an Excel workbook" };

    private readonly Dictionary<string, Option<string[]>> _columns = roles.ToDictionary(
        role => role.Name,
        role => Flag<string[]>(role.Flag, "COLUMN", role.Help));

    private readonly Option<string[]> _units =
        Flag<string[]>("--unit", "NAME", "Keep only this unit; repeatable, and * stands for any text");

    private readonly Option<string[]> _where =
        Flag<string[]>("--where", "COLUMN=VALUE", "Keep only the rows with this value, or with != those without; repeatable, and * stands for any text");

    private readonly Option<string[]> _by = Flag<string[]>("--by", "COLUMN", "Fit each value of this column apart, such as each component");

    private readonly Option<string[]> _events = Flag<string[]>("--event", "CODE=KIND", $"What a code means: {EventCodes.Kinds}; repeatable");

    private readonly Option<string> _start =
        Flag<string>("--start", "WHEN", "The date or running time from which failures were recorded, or 'first' for each unit's first row");

    private readonly Option<string> _end = Flag<string>("--end", "WHEN", "The date or running time up to which failures were recorded");

    private readonly Option<string[]> _replacements = Flag<string[]>("--replacements", "FILE", "A further log, in which every row is a replacement");

    private readonly Option<string[]> _pms = Flag<string[]>("--pms", "FILE", "A further log, in which every row is a PM");

    private readonly Option<TimeCount?> _times = Choice<TimeCount>("--times", "Whether times count from new, from the event before, or from the "
        + "last PM or replacement");

    private readonly Option<bool> _keepDuplicates = new("--keep-duplicates") { Description = "Count each row, even if a unit has several on one day" };

    private readonly Option<bool> _oneLifePerUnit =
        new("--one-life-per-unit") { Description = "Do not begin a new life where a unit's times start again" };

    private readonly Option<double?> _hoursPerDay = Flag<double?>("--hours-per-day", "HOURS", "The mean running time in a calendar day, where times are dates");

    private readonly Option<string> _timeUnit =
        Flag<string>("--time-unit", "UNIT", "What dates are turned into: second, minute, hour (the default), day, week, month or year");

    private readonly Option<DateOrder?> _dateOrder = Choice<DateOrder>("--date-order", "How to read a date such as 01/02/2024");

    private readonly Option<DecimalMark?> _decimalMark = Choice<DecimalMark>("--decimal-mark", "How to read a number such as 1,234");

    private readonly Option<string> _separator =
        Flag<string>("--separator", "MARK", "What stands between cells: a character, 'tab' or 'space'");

    private readonly Option<string> _encoding =
        Flag<string>("--encoding", "NAME", "The encoding of a text file, such as windows-1250 or shift_jis");

    private readonly Option<string> _sheet =
        Flag<string>("--sheet", "SHEET", "The sheet of a workbook: its name, or its position from 1");

    private readonly Option<int?> _headerLine =
        Flag<int?>("--header-line", "LINE", "The line with the column names; 0 if there are none");

    private readonly Option<bool> _skipBadRows =
        new("--skip-bad-rows") { Description = "Leave out and list rows that cannot be read, instead of stopping" };

    public void AddTo(Command command)
    {
        command.Add(_file);
        Option[] selection = hasGroups ? [_units, _where, _by] : [_units, _where];
        Option[] meaning = roles.Contains(Roles.Event) ? [_events, _start, _end, _replacements, _pms, _times, _keepDuplicates] : [_oneLifePerUnit];
        Option[] format = [_hoursPerDay, _timeUnit, _dateOrder, _decimalMark, _separator, _encoding, _sheet, _headerLine, _skipBadRows];
        Array.ForEach([.. selection, .. meaning, .. _columns.Values, .. format], command.Add);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_file);

    /// <summary>For a history that must be in a machine's own unit of time.</summary>
    public HistoryFileOptions Options(ParseResult parsed, TimeUnit unit)
    {
        var own = unit.Spelling();
        return parsed.GetValue(_timeUnit) is { } asked && !asked.StartsWith(own, StringComparison.OrdinalIgnoreCase)
            ? throw new InputException($"--time-unit is {asked}, but the history must be in the machine's TimeUnit, which is {own}.")
            : Options(parsed) with { TimeUnit = own };
    }

    public HistoryFileOptions Options(ParseResult parsed) => new()
    {
        Columns = _columns.Where(column => parsed.GetValue(column.Value) is [_, ..])
            .ToDictionary(column => column.Key, column => parsed.GetValue(column.Value)!),
        Units = parsed.GetValue(_units) ?? [],
        TimeUnit = parsed.GetValue(_timeUnit) ?? new HistoryFileOptions().TimeUnit,
        DateOrder = parsed.GetValue(_dateOrder),
        DecimalMark = parsed.GetValue(_decimalMark),
        Separator = parsed.GetValue(_separator),
        Encoding = parsed.GetValue(_encoding),
        Sheet = parsed.GetValue(_sheet),
        HeaderLine = parsed.GetValue(_headerLine),
        SkipBadRows = parsed.GetValue(_skipBadRows),
        Where = parsed.GetValue(_where) ?? [],
        By = parsed.GetValue(_by) ?? [],
        Events = parsed.GetValue(_events) ?? [],
        Start = parsed.GetValue(_start),
        End = parsed.GetValue(_end),
        ReplacementFiles = parsed.GetValue(_replacements) ?? [],
        PmFiles = parsed.GetValue(_pms) ?? [],
        Times = parsed.GetValue(_times),
        KeepDuplicates = parsed.GetValue(_keepDuplicates),
        OneLifePerUnit = parsed.GetValue(_oneLifePerUnit),
        HoursPerDay = parsed.GetValue(_hoursPerDay) is var hours && hours is null or (> 0 and <= TimeSpan.HoursPerDay)
            ? hours
            : throw new InputException($"--hours-per-day must be above 0 and at most 24, not {hours}."),
    };

    private static Option<T> Flag<T>(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static Option<T?> Choice<T>(string flag, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => choice.Spelling(), StringComparer.OrdinalIgnoreCase);
        return new Option<T?>(flag)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result =>
            {
                if (!choices.TryGetValue(result.Tokens[0].Value, out var choice))
                {
                    result.AddError($"{flag} must be one of {Listing.Of(choices.Keys)}, not '{result.Tokens[0].Value}'.");
                }

                return choice;
            },
        };
    }
}
