using DigitalTwin.Core.Events;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>Finds the one message of a machine that an id stands for.</summary>
internal sealed class MessageFinder(OrderedTwin twin, MessageLog log, IEventArchive journal)
{
    private const int MostListed = 5;

    /// <summary>Throws <see cref="InputException"/> unless just one message that still counts has that id.</summary>
    public NumberedEvent Find(string id)
    {
        var given = MessageIds.SequenceOf(id);
        long[] fingerprints = [.. MessageIds.Kinds.Select(kind => MessageIds.Fingerprint(kind, id))];
        List<NumberedEvent> Among(IEnumerable<(long Sequence, long Fingerprint)> messages) =>
        [
            .. from each in messages.Where(each => each.Sequence == given || fingerprints.Contains(each.Fingerprint)).DistinctBy(each => each.Sequence)
               let happened = journal.ReadEvent(each.Sequence)
               where happened is not null && MessageIds.IsMessage(happened)
               orderby each.Sequence descending
               select new NumberedEvent(each.Sequence, each.Fingerprint, happened),
        ];

        var notable = log.Notable.Where(each => !each.IsRefused && !log.IsWithdrawn(each.Sequence)).Select(each => (each.Sequence, each.Fingerprint));
        var name = Spelling.Quote(id);
        var counted = Among(notable.Concat(twin.Learned().Select(entry => (entry.Sequence, entry.Fingerprint))));

        // One that was discarded still counts towards the warning about that, and is meant only if no other has the id.
        return (counted.Count > 0 ? counted : Among(twin.Unplaced.Select(each => (each.Sequence, each.Fingerprint)))) switch
        {
            [var only] => only,
            [] when Among(log.Withdrawn.Select(each => (each.Sequence, each.Fingerprint))) is [_, ..] =>
                throw new InputException($"The message {name} has been withdrawn already."),
            [] => throw new InputException(
                $"The target {name} is unknown: no message with that id counts for {twin.Twin.Machine.Id}, as far back as the journal reaches."),
            var several => throw new InputException(
                $"The target {name} is ambiguous: {several.Count} messages have that id. Name one as it is in the machine's log: "
                + $"{string.Join(", ", several.Take(MostListed).Select(Describe))}."),
        };
    }

    private string Describe(NumberedEvent message) =>
        $"{MessageIds.Given(message.Sequence)} ({message.Event.Kind()}, {twin.Twin.Machine.Options.Site.Show(message.Event.Time)})";
}
