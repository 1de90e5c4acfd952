using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;

namespace DigitalTwin.Testing.Streams;

/// <summary>A fault that gateways, meters or people are known to have.</summary>
/// <param name="Codes">The starts of the warning codes that name its source.</param>
/// <param name="CanBeSettled">Whether the later messages show what happened, so that a warning is not enough.</param>
/// <param name="Inject">Changes the messages from about a position on. Returns false if the stream has nothing for it to hit.</param>
internal sealed record StreamFault(string Name, string[] Codes, Func<CleanStream, bool> CanBeSettled, Func<Injection, bool> Inject);

/// <summary>The messages of a stream while a fault is put into them.</summary>
/// <param name="End">The fault must have passed by this position.</param>
internal sealed record Injection(CleanStream Stream, List<Message> Messages, int At, int End, Random Random)
{
    public bool HasTrueStamps => Stream.Dating is Dating.Live or Dating.Replayed;

    public WearOptions Wear => (Stream.Machine.Options as WearCycleOptions)?.Wear ?? ((WearMachineOptions)Stream.Machine.Options).Wear;

    /// <summary>The positions of the next messages that pass a test. Empty if there are too few before <see cref="End"/>.</summary>
    public List<int> Next(int count, Func<PlantEvent, bool> test) =>
        Enumerable.Range(At, Math.Max(0, End - At)).Where(index => test(Messages[index].Event)).Take(count).ToList() is var found
            && found.Count == count ? found : [];

    public bool Change(IEnumerable<int> positions, Func<PlantEvent, PlantEvent> change)
    {
        var changed = positions.ToList();
        changed.ForEach(index => Messages[index] = Messages[index] with { Event = change(Messages[index].Event) });
        return changed.Count > 0;
    }

    public IEnumerable<int> From(int position) => Enumerable.Range(position, Messages.Count - position);

    public T Pick<T>(params T[] choices) => choices[Random.Next(choices.Length)];
}

internal static class StreamFaults
{
    private static readonly double HoursSince2000 = (WearStream.Start - new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero)).TotalHours;
    private static readonly TimeSpan JournalReach = new Connectors.Storage.StorageOptions().Retention;

    /// <summary>A report that is moved by its meter value, or by its time alone, says that this may be wrong.</summary>
    private static readonly string[] Meter = ["meter-", "maintenance-moved"];
    private static readonly string[] Counter = ["counter-"];
    private static readonly string[] Clock = ["clock-", "messages-discarded", "readings-untimed", "maintenance-moved"];
    private static readonly string[] Sensor = ["sensor-", "reading", "machine-off"];
    private static readonly string[] Maintenance = ["maintenance-", "clock-"];

    public static IReadOnlyList<StreamFault> All { get; } =
    [
        new("meter typo", Meter, Always, fault => ChangeMeter(fault, fault.Next(1, HasMeter), fault.Pick<Func<double, double>>(
            value => 10 * value, value => Math.Floor(value / 10), value => value + 900, value => value - 900))),
        new("meter reads 0", Meter, Always, fault => ChangeMeter(fault, fault.Next(fault.Random.Next(1, 7), HasMeter), _ => 0)),
        new("meter off for a while", Meter, Always, fault => ChangeMeter(fault, fault.Next(fault.Random.Next(2, 7), HasMeter), value => value + 30_000)),
        new("meter replaced", Meter, Never, fault => Shift(fault, fault.Pick(-900.0, 38_000))),
        new("meter sticks, catches up", Meter, Always, fault => Stick(fault, catchesUp: true)),
        new("meter sticks, goes on", Meter, Never, fault => Stick(fault, catchesUp: false)),
        new("meter stops coming", Meter, Never, fault => fault.Next(4, HasMeter) is [.., var first]
            && fault.Change(fault.From(first), each => each with { OperatingHours = null })),
        new("counter spike", Counter, Always, fault => ChangeTotal(fault, fault.Next(1, HasTotal), fault.Pick<Func<double, double>>(
            value => 2 * value, _ => uint.MaxValue, _ => 0))),
        new("count spike", Counter, Never, fault => fault.Change(
            fault.Next(1, each => each is ProductionReport { Count: > 0 }),
            each => (ProductionReport)each with { Count = 100 * ((ProductionReport)each).Count })),
        new("counter reads 0", Counter, Always, fault => ChangeTotal(fault, fault.Next(fault.Random.Next(2, 4), HasTotal), _ => 0)),
        new("counter turns negative", Counter, Always, Wrap),
        new("counter restored", Counter, Never, Restore),
        new("counter sticks", Counter, Always, fault => fault.Next(fault.Random.Next(3, 8), HasTotal) is [var first, .. var rest]
            && Total(fault, first) is var stuck && ChangeTotal(fault, rest, _ => stuck)),
        new("clock starts in 2000", Clock, Always, fault => Redate(fault, Enumerable.Range(0, fault.Random.Next(1, 5)), -HoursSince2000)),
        new("clock falls to 2000", Clock, Always, fault => Redate(fault, fault.Next(fault.Random.Next(1, 6), Any), -HoursSince2000)),
        new("clock ahead", Clock, Always, fault => Redate(fault, fault.Next(fault.Random.Next(1, 4), Any), 20)),
        new("clock behind", Clock, Always, fault => Redate(fault, fault.Next(fault.Random.Next(1, 4), Any), -20)),
        new("undated backlog", Clock, Never, Queue),
        new("dropout", Sensor, Always, fault => ChangeWear(fault, fault.Random.Next(1, 5), _ => 0)),
        new("fault value", Sensor, Always, fault => fault.Pick(-1.65, -0.6, 1.4, 5.5) is var share
            && ChangeWear(fault, fault.Random.Next(1, 7), _ => fault.Wear.NewLevel + share * fault.Wear.Limit)),
        new("machine off at night", Sensor, Always, SwitchOff),
        new("PM entered late, dated", Maintenance, Always, fault => fault.HasTrueStamps && Delay(fault, (done, _) => done)),
        new("PM entered late, with its meter", Maintenance, Always, fault => fault.Stream.Sources is Sources.Meter or Sources.MeterAndTotal
            && Delay(fault, (done, time) => done with { Stamp = time })),
        new("PM entered late, undated", Maintenance, Always, fault => fault.Stream.HasWear
            && Delay(fault, (done, time) => done with { Stamp = time, OperatingHours = null })),
        new("PM in the wrong zone", Maintenance, Always, fault => (fault.Stream.HasWear || fault.Stream.Sources is Sources.Meter or Sources.MeterAndTotal)
            && Redate(fault, fault.Next(1, IsRenewal), fault.Pick(-7, -9, 7))),
    ];

    private static bool Always(CleanStream stream) => true;

    private static bool Never(CleanStream stream) => false;

    private static bool Any(PlantEvent happened) => true;

    private static bool HasMeter(PlantEvent happened) => happened.OperatingHours is not null;

    private static bool HasTotal(PlantEvent happened) => happened is ProductionReport { Total: not null };

    private static bool IsRenewal(PlantEvent happened) => happened is MaintenanceDone { Work: MaintenanceKind.Preventive or MaintenanceKind.Replacement };

    private static double Total(Injection fault, int position) => ((ProductionReport)fault.Messages[position].Event).Total!.Value;

    private static bool ChangeMeter(Injection fault, IEnumerable<int> positions, Func<double, double> change) =>
        fault.Change(positions, each => each with { OperatingHours = each.OperatingHours is { } value ? change(value) : null });

    private static bool ChangeTotal(Injection fault, IEnumerable<int> positions, Func<double, double> change) =>
        fault.Change(positions, each => each is ProductionReport { Total: { } value } report ? report with { Total = change(value) } : each);

    private static bool ChangeWear(Injection fault, int count, Func<double, double> change) =>
        fault.Change(fault.Next(count, each => each is WearReading), each => (WearReading)each with { Value = change(((WearReading)each).Value) });

    private static bool Redate(Injection fault, IEnumerable<int> positions, double hours) =>
        fault.HasTrueStamps && fault.Change(positions, each => each with { Stamp = each.Stamp?.AddHours(hours) });

    private static bool Shift(Injection fault, double hours) =>
        fault.Next(1, HasMeter) is [var first] && ChangeMeter(fault, fault.From(first), value => value + hours);

    private static bool Stick(Injection fault, bool catchesUp)
    {
        if (fault.Next(fault.Random.Next(4, 20), HasMeter) is not [var first, .., var last] positions)
        {
            return false;
        }

        var (stuck, reached) = (fault.Messages[first].Event.OperatingHours!.Value, fault.Messages[last].Event.OperatingHours!.Value);
        ChangeMeter(fault, fault.From(last + 1), value => catchesUp ? value : value - reached + stuck);
        return ChangeMeter(fault, positions, _ => stuck);
    }

    /// <summary>The counter is a signed word, which reaches its top at the fault.</summary>
    private static bool Wrap(Injection fault)
    {
        if (fault.Next(2, HasTotal) is not [var before, var after])
        {
            return false;
        }

        var top = Total(fault, fault.Messages.FindLastIndex(each => HasTotal(each.Event))) < 30_000 ? short.MaxValue + 1.0 : int.MaxValue + 1.0;
        var shift = top - Math.Ceiling((Total(fault, before) + Total(fault, after)) / 2);
        return ChangeTotal(fault, fault.From(0), value => value + shift < top ? value + shift : value + shift - 2 * top);
    }

    private static bool Restore(Injection fault) => fault.Next(6, HasTotal) is [var saved, .., var lost]
        && Total(fault, lost) - Total(fault, saved) is var back && ChangeTotal(fault, fault.From(lost), value => value - back);

    private static bool Queue(Injection fault)
    {
        if (fault.Stream is not { Dating: Dating.Undated, Sources: Sources.Timestamps }
            || fault.Next(fault.Random.Next(4, 16), Any) is not [_, .., var last] queued)
        {
            return false;
        }

        queued.ForEach(index => fault.Messages[index] = fault.Messages[index] with { Time = fault.Messages[last].Time.AddMilliseconds(index - last) });
        return true;
    }

    /// <summary>The sensor goes on sending through each night, and reads next to nothing.</summary>
    private static bool SwitchOff(Injection fault)
    {
        if (fault.Stream is not { HasWear: true, HasShifts: true, Dating: not Dating.FastTime })
        {
            return false;
        }

        for (var index = fault.End - 1; index > 0; index--)
        {
            var (evening, meter) = (fault.Messages[index - 1].Time, fault.Messages[index - 1].Event.OperatingHours);
            for (var hour = fault.Messages[index].Time - evening > TimeSpan.FromHours(8.5) ? 6 : 0; hour > 0; hour -= 2)
            {
                var reading = new WearReading(fault.Wear.Limit * 0.002 * fault.Random.NextDouble()) { OperatingHours = meter, Stamp = evening.AddHours(hour) };
                fault.Messages.Insert(index, new Message(reading, evening.AddHours(hour)));
            }
        }

        return true;
    }

    /// <summary>The report is sent after some later messages, and before any other maintenance.</summary>
    private static bool Delay(Injection fault, Func<PlantEvent, DateTimeOffset, PlantEvent> write)
    {
        if (fault.Next(1, IsRenewal) is not [> 1 and var from])
        {
            return false;
        }

        var next = fault.Stream.HasWear ? fault.Messages.FindIndex(from + 1, each => each.Event is MaintenanceDone) : -1;
        var to = Math.Min(from + fault.Random.Next(4, 60), Math.Min(fault.End, next < 0 ? int.MaxValue : next - 3));
        to = Math.Min(to, fault.Messages.FindLastIndex(each => each.Time - fault.Messages[from].Time < JournalReach));
        if (to <= from + 1)
        {
            return false;
        }

        var time = fault.Messages[to].Time.AddTicks(1000);
        fault.Messages.Insert(to + 1, new Message(write(fault.Messages[from].Event, time), time));
        fault.Messages.RemoveAt(from);
        return true;
    }
}
