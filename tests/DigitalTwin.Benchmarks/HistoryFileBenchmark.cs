using DigitalTwin.Connectors.Files.Histories;

namespace DigitalTwin.Benchmarks;

internal sealed class HistoryFileBenchmark : IBenchmark
{
    /// <summary>Enough to outgrow the young generation, within which a row costs less.</summary>
    private const int Rows = 150_000;

    public string Name => "history-file";

    public string Summary => "Reading a simulated wear history, and one ten times as long";

    public Task RunAsync(string[] arguments)
    {
        var start = new DateTime(2024, 1, 1);
        (string Name, string Header, Func<int, string> Row)[] layouts =
        [
            ("plain", "unit,time,value", row => $"T{row / 100},{row % 100},{row % 100 * 0.013:F3}"),
            ("dates, decimal commas", "Tool;Date;Wear", row => $"T{row % 50};{start.AddMinutes(row):dd.MM.yyyy HH:mm};0,{row % 1000:000}"),
            ("column per unit", "time,A,B,C", row => $"{row},{row * 0.01:F2},{row * 0.02:F2},{row * 0.03:F2}"),
        ];
        using var folder = new TemporaryFolder();
        Console.WriteLine($"{"Layout",-24}{$"{Rows:N0} rows, ms",20}{$"{10 * Rows:N0} rows, ms",20}{"Ratio",8}");
        foreach (var (name, header, row) in layouts)
        {
            double Time(int rows)
            {
                var path = folder.Write("history.csv", string.Join('\n', Enumerable.Range(0, rows).Select(row).Prepend(header)));
                return Timing.MedianMilliseconds(() => WearHistoryFile.Read(path));
            }

            var (large, small) = (Time(10 * Rows), Time(Rows));
            Console.WriteLine($"{name,-24}{small,20:F0}{large,20:F0}{large / small,8:F1}");
        }

        return Task.CompletedTask;
    }
}
