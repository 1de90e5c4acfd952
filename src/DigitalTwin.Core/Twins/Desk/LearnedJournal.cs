using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>The journal as the twin has learned it, in which marking an order done is maintenance.</summary>
internal sealed class LearnedJournal(IEventArchive journal, MessageLog log) : IEventArchive
{
    public PlantEvent? ReadEvent(long sequence) => journal.ReadEvent(sequence) switch
    {
        OrderChange answer when log.Completions.TryGetValue(sequence, out var completion) => completion.Of(answer),
        var other => other,
    };

    public byte[]? ReadCheckpoint(string machine, int slot) => journal.ReadCheckpoint(machine, slot);
}
