using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins.Ordering;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>A message in the journal, and what became of it.</summary>
/// <param name="Outcome">A sentence; null if it was simply taken.</param>
internal sealed record LoggedMessage(long Sequence, long Fingerprint, string? Outcome = null, bool IsRefused = false);

/// <param name="By">The sequence number of the withdrawal.</param>
internal sealed record WithdrawnMessage(long Sequence, long Fingerprint, long By);

/// <summary>What is remembered of a machine's messages besides its <see cref="Timeline"/>, which holds only those that the twin has learned.</summary>
internal sealed class MessageLog
{
    /// <summary>The log is stored with every advice. A machine has this many notable messages in months, and far fewer withdrawals.</summary>
    private const int MostKept = 200;

    /// <summary>Those that people look for, and that a stream of readings would soon hide. The oldest first.</summary>
    public List<LoggedMessage> Notable { get; set; } = [];

    public List<WithdrawnMessage> Withdrawn { get; set; } = [];

    /// <summary>By the sequence number of the answer.</summary>
    public Dictionary<long, Completion> Completions { get; set; } = [];

    public void Note(LoggedMessage message, IEventArchive journal)
    {
        // Maintenance that was simply taken stays in the timeline, so it is the first to go from here.
        bool IsPlain(LoggedMessage each) => each.Outcome is null && journal.ReadEvent(each.Sequence) is not (OrderChange or Withdrawal);
        Notable.RemoveAll(each => each.Sequence == message.Sequence);
        Notable.Insert(Notable.FindLastIndex(each => each.Sequence < message.Sequence) + 1, message);
        if (Notable.Count > MostKept)
        {
            Notable.RemoveAt(Math.Max(0, Notable.FindIndex(0, MostKept / 2, IsPlain)));
        }

        Notable.RemoveRange(0, Notable.TakeWhile(each => journal.ReadEvent(each.Sequence) is null).Count());
        Withdrawn.RemoveAll(each => each.By < Notable.FirstOrDefault()?.Sequence);
        foreach (var gone in Completions.Keys.Order().TakeWhile(sequence => journal.ReadEvent(sequence) is null))
        {
            Completions.Remove(gone);
        }
    }

    public bool IsWithdrawn(long sequence) => Withdrawn.Exists(each => each.Sequence == sequence);
}
