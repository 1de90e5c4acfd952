using System.Collections.Concurrent;
using System.Globalization;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Testing.Streams;

/// <summary>What a plant sends of its running.</summary>
internal enum Sources
{
    Meter,
    MeterAndTotal,
    Total,
    Counts,
    Timestamps,
}

/// <summary>How its messages are dated.</summary>
internal enum Dating
{
    /// <summary>Each is stamped, and arrives at once.</summary>
    Live,

    /// <summary>The stamps are true, and the whole stream is sent years later.</summary>
    Replayed,

    /// <summary>The stamps are a second apart, whatever the meter says.</summary>
    FastTime,

    /// <summary>Each arrives at once, with no stamp.</summary>
    Undated,
}

/// <summary>One message, and when what it tells of really happened.</summary>
internal sealed record Message(PlantEvent Event, DateTimeOffset Time);

/// <summary>The messages of a simulated machine whose sensors and people make no mistakes.</summary>
internal sealed record CleanStream(Machine Machine, Sources Sources, Dating Dating, bool HasShifts, List<Message> Messages)
{
    public static readonly string[] Policies = ["wear-threshold", "wear-adaptive", "product-cycle", "rate-plan", "component-age"];

    /// <summary>A Monday morning.</summary>
    private static readonly DateTimeOffset Start = WearStream.Start;

    /// <summary>A plant that obeys an age policy needs a solve at each step, so streams are cut from a few such runs.</summary>
    private static readonly ConcurrentDictionary<(string Policy, int Seed), Lazy<List<IReadOnlyList<PlantEvent>>>> Obeyed = [];

    private const int AgeingPlants = 6;
    private const int MostSteps = 50;
    private const double ShiftHours = 16;

    public bool HasWear => Machine.Options is WearMachineOptions;

    public static CleanStream Draw(string policy, Random random)
    {
        // A machine with several products is simulated by obeying its advice, as those that go by age are.
        var isWear = policy is "wear-threshold" or "wear-adaptive";
        var machine = isWear ? WearMachine(policy, random) : Machines.Example(policy);
        var sources = (Sources)random.Next(isWear ? 5 : policy == "rate-plan" ? 2 : 4);
        var dating = (Dating)random.Next(4);
        dating = sources == Sources.Timestamps && dating == Dating.FastTime ? Dating.Replayed : dating;
        var hasShifts = sources != Sources.Timestamps && policy != "rate-plan" && random.Next(2) == 0;
        var events = isWear ? Wearing(machine, random) : Ageing(machine, random);
        return new CleanStream(machine, sources, dating, hasShifts, [.. Report(events, sources, hasShifts, random)]);
    }

    /// <summary>The units of a public history as the lives of one machine, each begun by a reported replacement.</summary>
    /// <param name="machine">Of the example that backtests these sets.</param>
    public static CleanStream Measured(string file, string machine, Sources sources, int readings = int.MaxValue)
    {
        var configured = Machines.From(Repository.File("examples/backtest/public-data.json"), machine, []);
        var rows = File.ReadLines(PublicData.File($"wear/{file}.csv")).Skip(1).Select(line => line.Split(',')).Take(readings);
        var (events, born) = (new List<PlantEvent>(), 0.0);
        foreach (var unit in rows.GroupBy(row => row[0]))
        {
            events.Add(new MaintenanceDone(MaintenanceKind.Replacement) { OperatingHours = born });
            events.AddRange(unit.Select(row => new WearReading(double.Parse(row[2], CultureInfo.InvariantCulture))
            {
                OperatingHours = born + double.Parse(row[1], CultureInfo.InvariantCulture) * configured.Options.TimeUnit.Hours(),
            }));
            born = events[^1].OperatingHours!.Value;
        }

        return new CleanStream(configured, sources, Dating.Replayed, false, [.. Report(events, sources, hasShifts: false, new Random(1))]);
    }

    /// <summary>The events as the worker would receive them. A message's stamp is kept if it has one of its own.</summary>
    public IEnumerable<PlantEvent> Arrivals(IEnumerable<Message> messages) => messages.Select((message, index) => message.Event with
    {
        Stamp = Dating switch { Dating.Undated => null, Dating.FastTime => Start.AddSeconds(index), _ => message.Event.Stamp },
        Received = Dating switch { Dating.Replayed => Start.AddYears(9).AddMilliseconds(index), Dating.FastTime => Start.AddSeconds(index), _ => message.Time },
    });

    /// <summary>It is configured with a life of 100 hours, from steady to erratic.</summary>
    private static Machine WearMachine(string policy, Random random)
    {
        var (level, limit, shapeRate) = (random.Next(2) * 2, random.Next(3) == 0 ? 5 : 0.4, new[] { 0.5, 2, 8 }[random.Next(3)]);
        return StreamCase.Machine(
            $"Policy={policy}",
            $"Wear:NewLevel={level}",
            $"Wear:FailureLevel={level + limit}",
            $"Wear:ShapeRate={shapeRate}",
            $"Wear:Scale={limit / 100 / shapeRate}");
    }

    private static List<PlantEvent> Wearing(Machine machine, Random random)
    {
        var options = (WearMachineOptions)machine.Options;
        var truth = new WearTruth(options) { Speed = 0.7 + 0.7 * random.NextDouble(), Noise = new[] { 0, 0.003, 0.01 }[random.Next(3)] };
        var (simulated, hours) = (new SimulatedWearMachine(truth, random.Next()), new[] { 1, 2, 4, 8 }[random.Next(4)]);
        var lives = random.Next(3) == 0 ? 0.5 + 0.3 * random.NextDouble() : 1 + 2 * random.NextDouble();
        List<PlantEvent> events = [simulated.Start()];
        for (var reading = 0; reading < Math.Max(14, lives * 80 / truth.Speed / hours); reading++)
        {
            if (events[^1] is WearReading last && options.Prior.ProgressAt(last.Value) > 0.8 * options.Wear.Limit)
            {
                events.Add(simulated.Maintain());
            }

            events.AddRange(simulated.Make(hours * options.Production.Rate, 1));
        }

        return events;
    }

    private static List<PlantEvent> Ageing(Machine machine, Random random) =>
    [
        .. Obeyed.GetOrAdd((machine.Policy.Name, random.Next(AgeingPlants)), key => new(() => Obey(machine, key.Seed))).Value
            .Take(random.Next(16, MostSteps)).SelectMany(step => step),
    ];

    private static List<IReadOnlyList<PlantEvent>> Obey(Machine machine, int seed)
    {
        var (twin, simulated) = (new Twin(machine), SimulatedMachines.Create(machine.Options, seed));
        var steps = new List<IReadOnlyList<PlantEvent>>();
        while (steps.Count < MostSteps)
        {
            steps.Add(simulated.Step(steps.Count == 0 ? null : twin.Advise([]).Recommendation()));
            steps[^1].ToList().ForEach(happened => twin.Learn(happened));
        }

        return steps;
    }

    private static IEnumerable<Message> Report(List<PlantEvent> events, Sources sources, bool hasShifts, Random random)
    {
        var (meter, total) = (random.Next(1000, 40_000), (double)random.Next(1000, 20_000));
        var (isTotal, isMeter) = (sources is Sources.MeterAndTotal or Sources.Total, sources is Sources.Meter or Sources.MeterAndTotal);
        if (isTotal)
        {
            yield return new Message(new ProductionReport { Total = total, Stamp = Start }, Start);
        }

        foreach (var (index, happened) in events.Index())
        {
            var hours = happened.OperatingHours!.Value;
            var time = (hasShifts ? InShifts(hours) : Start.AddHours(hours)).AddMilliseconds(index + 1);
            var sent = happened is ProductionReport report && isTotal
                ? report with { Count = null, Defective = null, Total = total += report.Count!.Value }
                : happened;
            if (sources != Sources.Timestamps || happened is not ProductionReport)
            {
                yield return new Message(sent with { OperatingHours = isMeter ? meter + hours : null, Stamp = time }, time);
            }
        }
    }

    /// <summary>Two shifts a day, five days a week.</summary>
    private static DateTimeOffset InShifts(double hours)
    {
        var day = Math.Max(0, (int)Math.Ceiling(hours / ShiftHours - 1e-9) - 1);
        return Start.AddDays(day / 5 * 7 + day % 5).AddHours(hours - day * ShiftHours);
    }
}
