using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>What became of a message.</summary>
/// <param name="Outcome">What the machine's log says of it.</param>
internal readonly record struct Handled(Reaction? Reaction, string? Outcome = null);

/// <summary>All that the parts of a <see cref="TwinDesk"/> work on, with the entry that they are dealing with.</summary>
/// <param name="Learned">The journal as the twin has learned it.</param>
internal sealed record DeskFiles(OrderedTwin Ordered, OrderBook Book, MessageLog Log, IEventArchive Journal, IEventArchive Learned)
{
    /// <summary>Shelved orders are stored as checkpoints are, in slots that no checkpoint reaches. It is part of the storage format.</summary>
    private const int FirstShelfSlot = 1000;

    /// <summary>Each order as it stood after each change. The owner publishes them, stores the book with them, and clears the list.</summary>
    public List<WorkOrder> Changes { get; } = [];

    public NumberedEvent Arrived { get; set; }

    /// <summary>The renewal that it reported, for the advice that follows.</summary>
    public MaintenanceDone? Report { get; set; }

    public Func<IReadOnlyList<IPeerEvidence>>? Peers { get; set; }

    public static InputException OutOfReach(NumberedEvent message) =>
        new($"The message {MessageIds.Of(message.Event, message.Sequence)} is further back than the journal reaches (Storage:Retention).");

    /// <summary>A message that counts only now that another has been withdrawn takes the turn that it arrived in.</summary>
    public Reaction? Teach(NumberedEvent numbered) =>
        numbered.Sequence == Arrived.Sequence ? Ordered.Learn(numbered) : Ordered.Restore(numbered) ?? throw OutOfReach(numbered);

    /// <summary>A message that is dealt with again, after a withdrawal, changes an order now and not when it came.</summary>
    public Cause CauseOf(NumberedEvent numbered) => Cause.Of(numbered.Event, numbered.Sequence, Changes) with { At = Arrived.Event.Received };

    public void Shelve() => Book.Shelve((place, order) => Ordered.UnsavedCheckpoints[FirstShelfSlot + place] = order);

    /// <inheritdoc cref="OrderBook.Unshelve"/>
    public void Unshelve(string? id) => Book.Unshelve(id, place =>
        Ordered.UnsavedCheckpoints.GetValueOrDefault(FirstShelfSlot + place) ?? Journal.ReadCheckpoint(Ordered.Twin.Machine.Id, FirstShelfSlot + place));
}
