using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Testing;

/// <summary>Real twins with their work orders, and the real scheduler, joined as the worker joins them but on one thread and with no store.</summary>
internal sealed class DeskPlant : IEventArchive
{
    private readonly List<PlantEvent> _journal = [];

    /// <param name="settings">Such as <c>"Crews:fitters:Size=2"</c>, laid over the file. An empty value removes a key.</param>
    public DeskPlant(string? file, params IEnumerable<string> settings)
    {
        var added = settings.Select(setting => setting.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], (string?)parts[1]));
        Configuration = PlantLoader.Load([.. file is null ? [] : SettingsFile.Read(file), .. added], path: null);
        Twins = Configuration.Machines.ToDictionary(machine => machine.Id, machine => new HostedTwin(new Twin(machine), new TwinLedger(), new(), this));
    }

    public PlantConfiguration Configuration { get; }

    public Dictionary<string, HostedTwin> Twins { get; }

    /// <summary>The latest of each machine.</summary>
    public Dictionary<string, Advice> Advice { get; } = [];

    public PlantSchedule? Schedule { get; private set; }

    public IEnumerable<ScheduledMachine> Scheduled =>
        Twins.Values.Select(twin => ScheduledMachine.Of(twin.Twin, twin.Ledger.Orders)).OfType<ScheduledMachine>();

    public List<WorkOrder> Orders(string machine) => [.. Twins[machine].Ledger.Orders.Pending()];

    /// <returns>Why it was refused, if it was.</returns>
    public string? Send(string machine, PlantEvent happened, DateTimeOffset time)
    {
        _journal.Add(happened with { Stamp = happened is Scheduled ? null : time, Received = time });
        var twin = Twins[machine];
        var reaction = twin.Desk.Take(new NumberedEvent(_journal.Count, happened.Id is { } id ? MessageIds.Fingerprint(happened.Kind(), id) : 0, _journal[^1]));
        if (reaction is { IsAdviceDue: true })
        {
            Advice[machine] = twin.Desk.Advise([]);
        }

        twin.Desk.Changes.Clear();
        return reaction?.Refusal;
    }

    /// <returns>How many twins had to be told.</returns>
    public int Plan(DateTimeOffset now)
    {
        var outcome = PlantScheduler.Run(Configuration.Site, now, Scheduled, Schedule);
        foreach (var news in outcome.News)
        {
            Send(news.Machine, news.Event, now);
        }

        Schedule = outcome.Schedule.WithOrders(Scheduled);
        return outcome.News.Count;
    }

    public PlantEvent? ReadEvent(long sequence) => _journal[(int)sequence - 1];

    public byte[]? ReadCheckpoint(string machine, int slot) => null;
}
