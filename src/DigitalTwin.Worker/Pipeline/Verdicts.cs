using System.Collections.Concurrent;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Tells those who wait for a journal entry what its twin made of it.</summary>
internal sealed class Verdicts
{
    private readonly ConcurrentDictionary<long, TaskCompletionSource<string?>> _awaited = new();

    /// <summary>Call before the entry is committed, and <see cref="Forget"/> afterwards.</summary>
    /// <returns>Why the entry was refused; null if it was not.</returns>
    public Task<string?> Await(long sequence) => (_awaited[sequence] = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Forget(long sequence) => _awaited.TryRemove(sequence, out _);

    /// <param name="position">The last entry whose outputs are committed.</param>
    public void Post(long position, IEnumerable<KeyValuePair<long, string>> refusals)
    {
        if (_awaited.IsEmpty)
        {
            return;
        }

        var reasons = refusals.ToDictionary();
        foreach (var (sequence, waiter) in _awaited.Where(each => each.Key <= position))
        {
            waiter.TrySetResult(reasons.GetValueOrDefault(sequence));
        }
    }
}
