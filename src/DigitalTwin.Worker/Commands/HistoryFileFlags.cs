using System.CommandLine;
using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Connectors.Files.Tables;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Worker.Commands;

/// <summary>The FILE argument of a command that reads a history, and the flags that say how to read it.</summary>
internal sealed class HistoryFileFlags(IReadOnlyList<ColumnRole> roles)
{
    private readonly Argument<string> _file = new("FILE") { Description = "The history: CSV or an Excel workbook" };

    private readonly Dictionary<string, Option<string[]>> _columns = roles.ToDictionary(
        role => role.Name,
        role => Flag<string[]>(role.Flag, "COLUMN", role == Roles.Condition
            ? $"A column with {role.Meaning}; repeatable"
            : $"The column with {role.Meaning}: its name, its position from 1, or 'none'"));

    private readonly Option<string[]> _units =
        Flag<string[]>("--unit", "NAME", "Keep only this unit; repeatable, and * stands for any text");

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
        Option[] selection = roles.Contains(Roles.Unit) ? [_units] : [];
        Option[] format = [_timeUnit, _dateOrder, _decimalMark, _separator, _encoding, _sheet, _headerLine, _skipBadRows];
        Array.ForEach([.. _columns.Values, .. selection, .. format], command.Add);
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
