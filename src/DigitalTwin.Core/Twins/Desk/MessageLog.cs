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
    // The log is stored with every advice, so it is short. A machine has that many answers and withdrawals in months.
    private const int MostKept = 200;
    private const int MostLearned = 20;

    /// <summary>The latest maintenance and messages of people in the timeline, where a stream of readings would soon hide them. The oldest first.</summary>
    public List<long> Learned { get; set; } = [];

    /// <summary>Answers, withdrawals, and notable messages that were not simply learned. The oldest first.</summary>
    public List<LoggedMessage> Notable { get; set; } = [];

    public List<WithdrawnMessage> Withdrawn { get; set; } = [];

    /// <summary>By the sequence number of the answer.</summary>
    public Dictionary<long, Completion> Completions { get; set; } = [];

    public void NoteLearned(long sequence)
    {
        Notable.RemoveAll(each => each.Sequence == sequence);
        Learned = [.. Learned.TakeLast(MostLearned - 1), sequence];
    }

    public void Note(LoggedMessage message, IEventArchive journal)
    {
        Notable.RemoveAll(each => each.Sequence == message.Sequence);
        Notable.Insert(Notable.FindLastIndex(each => each.Sequence < message.Sequence) + 1, message);
        if (Notable.Count > MostKept)
        {
            // A program that keeps sending what is refused must not push out what can still be withdrawn.
            Notable.RemoveAt(Math.Max(0, Notable.FindIndex(0, MostKept, each => each.IsRefused)));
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
