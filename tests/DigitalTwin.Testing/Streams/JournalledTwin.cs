using System.Text.Json;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Desk;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Testing.Streams;

/// <summary>Plays the worker's part for one twin: it numbers the events, and keeps them and the checkpoints.</summary>
internal sealed class JournalledTwin : IEventArchive
{
    private readonly List<PlantEvent> _journal = [];
    private readonly OrderingOptions _options;

    public JournalledTwin(Machine machine, OrderingOptions? options = null) =>
        Desk = new TwinDesk(new Twin(machine), Window, Book, Log, _options = options ?? new(), this);

    public TwinDesk Desk { get; private set; }

    public OrderedTwin Ordered => Desk.Ordered;

    public OrderBook Book { get; private set; } = new();

    public MessageLog Log { get; private set; } = new();

    /// <summary>Each work order after each change.</summary>
    public List<WorkOrder> Orders => Desk.Changes;

    /// <summary>The id that the last event was given.</summary>
    public string LastId => MessageIds.Given(_journal.Count);

    public EventWindow Window { get; private set; } = new();

    public Twin Twin => Ordered.Twin;

    public Dictionary<int, byte[]> Stored { get; } = [];

    /// <summary>How many of the first events retention has removed.</summary>
    public int Expired { get; set; }

    public List<Notice> Notices { get; } = [];

    /// <summary>Null for a duplicate.</summary>
    public Reaction? Learn(PlantEvent happened)
    {
        _journal.Add(happened);
        var reaction = Desk.Take(new NumberedEvent(_journal.Count, Journal.Fingerprint(happened, EventCodec.Write(happened).Span), happened));
        Store();
        Notices.AddRange(reaction?.Notices ?? []);
        return reaction;
    }

    /// <summary>All the advice that the events call for.</summary>
    public List<Advice> Send(params IEnumerable<PlantEvent> events) =>
        [.. events.Where(happened => Learn(happened) is { IsAdviceDue: true }).Select(_ => Desk.Advise([]))];

    /// <summary>Goes on from what a restart would find.</summary>
    public void Restart()
    {
        static T Stored<T>(T state) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(state, Json.State), Json.State)!;

        Store();
        var orders = Orders;
        (Window, Book, Log) = (Stored(Window), Stored(Book), Stored(Log));
        Desk = new TwinDesk(Twin.Load(Twin.Machine, Twin.Save()), Window, Book, Log, _options, this);
        Orders.AddRange(orders);
    }

    public PlantEvent? ReadEvent(long sequence) => sequence > Expired ? _journal[(int)sequence - 1] : null;

    public byte[]? ReadCheckpoint(string machine, int slot) => Stored.GetValueOrDefault(slot);

    private void Store()
    {
        foreach (var (slot, state) in Ordered.UnsavedCheckpoints)
        {
            Stored.Remove(slot);
            if (state is not null)
            {
                Stored[slot] = state;
            }
        }

        Ordered.UnsavedCheckpoints.Clear();
    }
}
