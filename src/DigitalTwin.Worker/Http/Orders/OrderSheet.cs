using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;

namespace DigitalTwin.Worker.Http.Orders;

/// <summary>Work orders as CSV. The columns are named as in the JSON, and two more have the plant's time as spreadsheets read it.</summary>
internal static partial class OrderSheet
{
    private static readonly (string Name, Func<WorkOrder, TimeZoneInfo, object?> Cell)[] Columns =
    [
        ("id", (order, _) => order.Id),
        ("machine", (order, _) => order.Machine),
        ("work", (order, _) => order.Work.Spelling()),
        ("component", (order, _) => order.Component),
        ("status", (order, _) => order.Status.Spelling()),
        ("dueLocal", (order, zone) => Local(order.DueAt, zone)),
        ("doneLocal", (order, zone) => order.DoneAt is { } done ? Local(done, zone) : null),
        ("reason", (order, _) => order.Reason),
        ("note", (order, _) => order.Note),
        ("changedBy", (order, _) => order.ChangedBy),
        ("postponementCost", (order, _) => order.PostponementCost),
        ("currency", (order, _) => order.Currency),
        ("openedAt", (order, _) => order.OpenedAt),
        ("dueAt", (order, _) => order.DueAt),
        ("until", (order, _) => order.Until),
        ("doneAt", (order, _) => order.DoneAt),
        ("changedAt", (order, _) => order.ChangedAt),
    ];

    /// <summary>With a byte-order mark, without which Excel does not read UTF-8.</summary>
    public static byte[] Write(IEnumerable<WorkOrder> orders, TimeZoneInfo zone)
    {
        using var file = new MemoryStream();
        using (var csv = new CsvWriter(new StreamWriter(file, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true)), CultureInfo.InvariantCulture))
        {
            var rows = orders.Select(order => Columns.Select(column => Text(column.Cell(order, zone))));
            foreach (var row in rows.Prepend(Columns.Select(column => column.Name)))
            {
                row.ToList().ForEach(csv.WriteField);
                csv.NextRecord();
            }
        }

        return file.ToArray();
    }

    private static string Local(DateTime time, TimeZoneInfo zone) =>
        TimeZoneInfo.ConvertTimeFromUtc(time, zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string? Text(object? cell) => cell switch
    {
        string text => FormulaStart().Replace(text, "'"),
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    /// <summary>
    /// Where an apostrophe must go for text to stay text. CsvHelper's own guard looks only at a field's start, but a spreadsheet that
    /// expects semicolons or tabs also starts a cell after each of those, and after a line break.
    /// </summary>
    [GeneratedRegex("""(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
