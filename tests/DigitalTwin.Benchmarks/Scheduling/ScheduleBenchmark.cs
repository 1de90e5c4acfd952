using System.Diagnostics;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Benchmarks.Scheduling;

/// <summary>
/// One schedule of 14 days from cold prices, for wear machines at random points of their lives. Each crew has 50 machines, and about as much work as
/// hours; the crews take turns at four calendars, and a fifth of the machines are on lines of five.
/// </summary>
internal sealed class ScheduleBenchmark : IBenchmark
{
    private const int MachinesPerCrew = 50;
    private const int Kinds = 200;

    private static readonly DateTimeOffset Now = new(2026, 3, 26, 9, 0, 0, TimeSpan.Zero);

    /// <summary>With a size and a length of job that keep the crew busy.</summary>
    private static readonly (string Hours, int Size, double Duration)[] Calendars =
        [("Mon-Fri 06:00-08:00", 4, 1), ("Mon-Fri 07:00-15:00", 2, 2), ("Mon-Fri 06:00-22:00", 2, 4), ("Mon-Sun 00:00-24:00", 1, 4)];

    public string Name => "schedule";

    public string Summary => "The time of one schedule, for 1,000 machines with 20 crews and for ten times that";

    public Task RunAsync(string[] arguments)
    {
        var (small, large) = (Plant(1_000), Plant(10_000));
        var first = Seconds(small);
        var (smaller, larger) = (Enumerable.Range(0, 7).Select(_ => Seconds(small)).ToList().Skip(2).Median(), Seconds(large));
        Console.WriteLine($"1,000 machines and 20 crews: {smaller:F2} s of processor time, and {first:F2} s the first time, with compiling");
        Console.WriteLine($"10,000 machines and 200 crews: {larger:F2} s, which is {larger / smaller:F1} times as long");
        return Task.CompletedTask;
    }

    private static double Seconds((PlantConfiguration Configuration, List<ScheduledMachine> Machines) plant)
    {
        GC.Collect();
        var before = Process.GetCurrentProcess().TotalProcessorTime;
        var jobs = PlantScheduler.Run(plant.Configuration.Site, Now, plant.Machines, last: null).Schedule.Jobs.Count;
        var seconds = (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds;
        return jobs > plant.Machines.Count / 2 ? seconds : throw new InvalidOperationException($"Only {jobs} jobs were scheduled.");
    }

    private static (PlantConfiguration, List<ScheduledMachine>) Plant(int count)
    {
        var random = new Random(1);
        List<string> settings = ["Plant:TimeZone=Europe/Berlin", .. Calendars.Select((calendar, index) => $"Calendars:c{index}:Hours:0={calendar.Hours}")];
        for (var index = 0; index < count; index++)
        {
            var (crew, kind) = (index / MachinesPerCrew, new Random(index % Kinds));
            var (calendar, scale, cost) = (crew % Calendars.Length, 0.02 + 0.04 * kind.NextDouble(), kind.Next(150, 400));
            settings.AddRange([$"Crews:k{crew}:Size={Calendars[calendar].Size}", $"Crews:k{crew}:Calendar=c{calendar}", $"Lines:l{index / 25}:StopCost=300"]);
            string[] keys =
            [
                "Policy=wear-threshold", "Wear:FailureLevel=1", $"Wear:Scale={scale}", $"Wear:ShapeRate={1 / scale / kind.Next(250, 550)}",
                "PriorStrength=200", "Inspection:Interval=8", $"Maintenance:Crew=k{crew}", $"Line={(index % 25 < 5 ? $"l{index / 25}" : "")}",
                $"Maintenance:Preventive:Cost={cost}", $"Maintenance:Preventive:Duration={Calendars[calendar].Duration}",
                $"Maintenance:Corrective:Cost={cost * kind.Next(5, 12)}",
            ];
            settings.AddRange(keys.Select(key => $"Machines:m{index}:{key}"));
        }

        var plant = PlantLoader.Load(settings.Select(each => each.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], (string?)parts[1])), null);

        // A twin of each kind is advised once. Its need is then moved to each machine's own wear and time of reading.
        var advised = Enumerable.Range(0, Kinds).Select(kind =>
        {
            var twin = new Twin(plant.Choose($"m{kind}")[0]);
            twin.Step(new WearReading(0) { OperatingHours = 0, Received = Now });
            return twin.State.Booked!;
        }).ToList();
        return (plant, [.. plant.Machines.Select(machine =>
        {
            var state = advised[int.Parse(machine.Id[1..], provider: null) % Kinds];
            var need = state.Needs[0] with { DueIn = state.Needs[0].DueIn * random.NextDouble() };
            var heard = Now.AddMinutes(-random.Next(8 * 60));
            return new ScheduledMachine(machine, state with { Needs = [need] }, new RunningDates(machine.Options, new()), heard, 0, []);
        })]);
    }
}
