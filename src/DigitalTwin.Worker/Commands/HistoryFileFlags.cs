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
    private readonly Argument<string> file = new("FILE") { Description = "The history: CSV or an Excel workbook" };

    private readonly Dictionary<string, Option<string[]>> columns = roles.ToDictionary(
        role => role.Name,
        role => new Option<string[]>(role.Flag) { Description = $"The column with {role.Meaning}: its name, its position from 1, or 'none'", HelpName = "COLUMN" });

    private readonly Option<string[]> units = new("--unit") { Description = "Keep only this unit; repeatable, and * stands for any text", HelpName = "NAME" };
    private readonly Option<string> timeUnit = new("--time-unit") { Description = "What dates are turned into: second, minute, hour (the default), day, week, month or year", HelpName = "UNIT" };
    private readonly Option<DateOrder?> dateOrder = Choice<DateOrder>("--date-order", "How to read a date such as 01/02/2024");
    private readonly Option<DecimalMark?> decimalMark = Choice<DecimalMark>("--decimal-mark", "How to read a number such as 1,234");
    private readonly Option<string> separator = new("--separator") { Description = "What stands between cells: a character, 'tab' or 'space'", HelpName = "MARK" };
    private readonly Option<string> encoding = new("--encoding") { Description = "The encoding of a text file, such as windows-1250 or shift_jis", HelpName = "NAME" };
    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet of a workbook: its name, or its position from 1", HelpName = "SHEET" };
    private readonly Option<int?> headerLine = new("--header-line") { Description = "The line with the column names; 0 if there are none", HelpName = "LINE" };
    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Leave out and list rows that cannot be read, instead of stopping" };

    public void AddTo(Command command)
    {
        command.Add(file);
        Option[] selection = roles.Contains(Roles.Unit) ? [units] : [];
        Option[] all = [.. columns.Values, .. selection, timeUnit, dateOrder, decimalMark, separator, encoding, sheet, headerLine, skipBadRows];
        Array.ForEach(all, command.Add);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(file);

    /// <summary>For a history that must be in a machine's own unit of time.</summary>
    public HistoryFileOptions Options(ParseResult parsed, TimeUnit unit) => parsed.GetValue(timeUnit) is { } asked && !asked.StartsWith(unit.Spelling(), StringComparison.OrdinalIgnoreCase)
        ? throw new InputException($"--time-unit is {asked}, but the history must be in the machine's TimeUnit, which is {unit.Spelling()}.")
        : Options(parsed) with { TimeUnit = unit.Spelling() };

    public HistoryFileOptions Options(ParseResult parsed) => new()
    {
        Columns = columns.Where(column => parsed.GetValue(column.Value) is [_, ..]).ToDictionary(column => column.Key, column => parsed.GetValue(column.Value)!),
        Units = parsed.GetValue(units) ?? [],
        TimeUnit = parsed.GetValue(timeUnit) ?? new HistoryFileOptions().TimeUnit,
        DateOrder = parsed.GetValue(dateOrder),
        DecimalMark = parsed.GetValue(decimalMark),
        Separator = parsed.GetValue(separator),
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
        HeaderLine = parsed.GetValue(headerLine),
        SkipBadRows = parsed.GetValue(skipBadRows),
    };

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
