using System.Globalization;
using System.Text;

namespace DigitalTwin.Testing.Histories;

/// <summary>A table that is written out in a random manner, with columns added that have no bearing on it.</summary>
internal sealed class RandomSheet(Random random, int rows)
{
    private static readonly string[] GermanMonths = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"];

    private readonly List<(string Heading, object?[] Cells)> _columns = [];

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    public bool Maybe(double chance = 0.5) => random.NextDouble() < chance;

    /// <param name="headings">To choose from, with bars between them.</param>
    public void Add(string headings, Func<int, object?> cell) => _columns.Add((Pick(headings.Split('|')), [.. Enumerable.Range(0, rows).Select(cell)]));

    public string Write()
    {
        AddIrrelevant();
        var separator = Pick(",", ",", ";", "\t", "|");
        var dateFormat = Pick("yyyy-MM-dd", "dd.MM.yyyy", "M/d/yyyy", "dd/MM/yyyy", "d-MMM-yy", "yyyy-MM-dd HH:mm", "German");
        var letters = Pick<Func<string, string>>(text => text, text => text, text => text.ToUpperInvariant(), text =>
            text.ToLowerInvariant().Replace(' ', '_'));
        string Show(object? cell) => cell switch
        {
            DateTime date when dateFormat == "German" => $"{date.Day}. {GermanMonths[date.Month - 1]} {date.Year}",
            DateTime date => date.ToString(dateFormat, CultureInfo.InvariantCulture),
            double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', separator == ";" ? ',' : '.'),
            _ => $"{cell}",
        };

        var columns = _columns.OrderBy(_ => random.Next()).ToList();
        var text = new StringBuilder(Maybe(0.2) ? "Maintenance report\n\n" : "");
        text.AppendJoin(separator, columns.Select(column => letters(column.Heading))).Append('\n');
        for (var row = 0; row < rows; row++)
        {
            text.AppendJoin(separator, columns.Select(column => Show(column.Cells[row]))).Append('\n');
        }

        return text.ToString();
    }

    private void AddIrrelevant()
    {
        (string Headings, Func<int, object?> Cell)[] extras =
        [
            ("No|No.|#|Row|Nr|Number|Index|Record|Pos", row => row + 1),
            ("Year|Fiscal year|Jahr|Model year", _ => random.Next(2018, 2025)),
            ("Cost|Total cost|Repair cost (EUR)|Kosten|Parts cost|Price", _ => Math.Round(50 + (2000 * random.NextDouble()), 2)),
            ("Duration|Duration (h)|Downtime|Downtime hours|Repair time|Labour hours|Time to repair|Actual hours|Dauer", _ => random.Next(1, 40) / 4.0),
            ("Technician|Reported by|Fitter", _ => Pick("Ada", "Ben", "Cleo")),
            ("Priority|Shift", _ => random.Next(1, 4)),
            ("Comment|Notes|Description", _ => Pick("", "see report", "oil on floor")),
        ];
        foreach (var (headings, cell) in extras.Where(_ => Maybe()))
        {
            Add(headings, cell);
        }
    }
}
