using System.Text.Json;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Desk;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>A twin as the worker holds it: with its ledger, and a way to and from the store.</summary>
internal sealed class HostedTwin
{
    public HostedTwin(Twin twin, TwinLedger ledger, OrderingOptions ordering, IEventArchive archive)
    {
        Ledger = ledger;
        Desk = new TwinDesk(twin, ledger.Window, ledger.Orders, ledger.Log, ordering, archive);
    }

    public TwinLedger Ledger { get; }

    public TwinDesk Desk { get; }

    public OrderedTwin Ordered => Desk.Ordered;

    public Twin Twin => Ordered.Twin;

    public Machine Machine => Twin.Machine;

    /// <summary>The first journal entry that the stored state lacks; null if it lacks none.</summary>
    public long? FirstUnsaved { get; set; }

    /// <summary>The stored twin, or a new one.</summary>
    public static HostedTwin Load(Machine machine, OrderingOptions ordering, Store store)
    {
        if (store.Twins.Read(machine.Id) is not { } saved)
        {
            return new(new Twin(machine), new TwinLedger(), ordering, new Archive(store));
        }

        var ledger = JsonSerializer.Deserialize<TwinLedger>(saved.Ledger, Json.State)!;
        ledger.Orders.Pending().Select(order => store.Orders.Find(order.Id)).OfType<WorkOrder>().ToList().ForEach(ledger.Orders.Adopt);
        return new(Twin.Load(machine, saved.State), ledger, ordering, new Archive(store));
    }

    /// <summary>Takes all that is unsaved, and returns the work of writing it, for a transaction that may have to be repeated.</summary>
    public Action<TwinTable> Snapshot()
    {
        var saved = new SavedTwin(JsonSerializer.SerializeToUtf8Bytes(Ledger, Json.State), Twin.Save());
        var checkpoints = Ordered.UnsavedCheckpoints.ToList();
        Ordered.UnsavedCheckpoints.Clear();
        FirstUnsaved = null;
        return table =>
        {
            table.Write(Machine.Id, saved);
            foreach (var (slot, state) in checkpoints)
            {
                if (state is null)
                {
                    table.RemoveCheckpoint(Machine.Id, slot);
                }
                else
                {
                    table.WriteCheckpoint(Machine.Id, slot, state);
                }
            }
        };
    }

    /// <summary>The store, as a twin reads its past from it.</summary>
    public sealed class Archive(Store store) : IEventArchive
    {
        public PlantEvent? ReadEvent(long sequence) => store.Journal.Read(sequence);

        public byte[]? ReadCheckpoint(string machine, int slot) => store.Twins.ReadCheckpoint(machine, slot);
    }
}
