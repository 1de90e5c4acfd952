using System.Diagnostics;
using System.Globalization;
using DigitalTwin.Worker.Commands;

namespace DigitalTwin.Benchmarks;

/// <summary>Each fit runs in a process of its own, whose peak of resident memory is then that of the fit.</summary>
internal sealed class HistoryMemoryBenchmark : IBenchmark
{
    private const int FileMegabytes = 60;

    public string Name => "history-memory";

    public string Summary => $"The peak memory of fitting simulated histories of {FileMegabytes} MB";

    public async Task RunAsync(string[] arguments)
    {
        if (arguments is ["fit", ..])
        {
            var exitCode = await CommandLine.RunAsync(arguments, new Terminal(TextWriter.Null, Console.Error));
            Console.Write(exitCode == 0 ? $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0}" : "failed");
            return;
        }

        var random = new Random(1);
        var (start, level) = (new DateTime(2015, 1, 1), 0.0);
        double Draw() => -Math.Log(1 - random.NextDouble());
        double Rise(int step, double mean) => level = (step == 0 ? 0 : level) + (mean * Draw());
        string Kind(int step) => step == 49 ? "end" : step % 5 == 4 ? "pm" : "failure";
        string Reading(int row) => $"T{row / 100},{row % 100},{Rise(row % 100, 0.013):F3}";
        (string Name, string Command, string Header, Func<int, string> Row)[] histories =
        [
            ("lives in whole hours", "life", "time,failed", _ => $"{1 + (3000 * Math.Sqrt(Draw())):F0},{random.Next(2)}"),
            ("lives, all different", "life", "time,failed", _ => $"{1 + (3000 * Math.Sqrt(Draw())):F4},{random.Next(2)}"),
            ("log of running hours", "repairs", "unit,time,event", row => $"U{row / 50},{Rise(row % 50, 200) + (row % 50) + 1:F0},{Kind(row % 50)}"),
            ("work orders", "repairs --by Component", "Order;Type;Equipment;Component;Description;Date;Cost", row =>
                $"{4_000_000 + row};{Kind(row % 50 % 49)};E{row / 50};part {random.Next(4)};Pump job;"
                + $"{start.AddDays(Rise(row % 50, 40)):dd.MM.yyyy};{Draw():F2}"),
            ("wear, stationary model", "wear --model stationary", "unit,time,value", Reading),
            ("wear of one unit", "wear --model stationary", "time,value", row => $"{row},{Rise(row, 0.013):F2}"),
            ("wear with long rows", "wear", "unit,time,value,note", row => $"{Reading(row)},{new string('x', 85)}"),
            ("wear", "wear", "unit,time,value", Reading),
        ];
        using var folder = new TemporaryFolder();
        Console.WriteLine($"{"History",-26}{"Rows",12}{"Peak, MB",10}{"Seconds",9}");
        foreach (var (name, command, header, row) in histories.Where(history => arguments.Length == 0 || arguments.Contains(history.Name)))
        {
            var rows = Write(folder.File("history.csv"), header, row);
            var child = new ProcessStartInfo("dotnet", [typeof(IBenchmark).Assembly.Location, Name, "fit", .. command.Split(' '), folder.File("history.csv")])
            {
                RedirectStandardOutput = true,
            };
            var watch = Stopwatch.StartNew();
            using var process = Process.Start(child)!;
            var peak = await process.StandardOutput.ReadToEndAsync();
            Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{name,-26}{rows,12:N0}{peak,10}{watch.Elapsed.TotalSeconds,9:F0}"));
        }
    }

    private static int Write(string path, string header, Func<int, string> row)
    {
        using var file = new StreamWriter(path);
        file.WriteLine(header);
        var rows = 0;
        for (var bytes = 0; bytes < FileMegabytes * 1_000_000; rows++)
        {
            var line = row(rows);
            file.WriteLine(line);
            bytes += line.Length + 1;
        }

        return rows;
    }
}
