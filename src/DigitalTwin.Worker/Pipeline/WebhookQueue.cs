using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>One receiver's webhooks. Those of one work order go in order, and an order that the receiver refuses holds up no other.</summary>
internal sealed class WebhookQueue(
    WebhookOptions receiver, WebhookClient client, WebhookOutbox outbox, WorkerHealth health, WorkerCounters counters, TimeProvider time) : IDisposable
{
    /// <summary>Stands for the receiver itself among the subjects that are waiting.</summary>
    private const string Everything = "";

    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);

    /// <summary>With a try that times out, and the second between two rounds, this still makes one in every minute.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(40);

    /// <summary>What a receiver asks for is honoured up to this.</summary>
    private static readonly TimeSpan LongestAskedWait = TimeSpan.FromSeconds(58);

    private readonly long _key = receiver.Key();
    private readonly CancellationTokenSource _closed = new();

    /// <summary>None of this is stored, so everything is tried at once after a start.</summary>
    private readonly Dictionary<string, Setback> _setbacks = [];

    public async Task SendDueAsync(CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, _closed.Token);
        try
        {
            // A subject that has just failed goes last, in case it is the one that makes the receiver hang.
            while (IsDue(Everything) && outbox.Subjects(_key).Where(IsDue).OrderBy(each => _setbacks.GetValueOrDefault(each)?.At).ToList() is [_, ..] due)
            {
                foreach (var subject in due.TakeWhile(_ => IsDue(Everything)))
                {
                    await SendFirstAsync(subject, either.Token);
                }
            }
        }
        catch (StoreException failure) when (failure.CanPass)
        {
            // Intake reports a store that cannot be written, and the next round sends the message again.
        }
    }

    /// <summary>Ends the round that may be running.</summary>
    public async Task CloseAsync(Task round)
    {
        await _closed.CancelAsync();
        await round.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        health.Clear(Part.Webhooks, $"{_key}");
        Dispose();
    }

    public void Dispose() => _closed.Dispose();

    private bool IsDue(string subject) => !_setbacks.TryGetValue(subject, out var setback) || time.GetElapsedTime(setback.At) >= setback.Wait;

    private async Task SendFirstAsync(string subject, CancellationToken stop)
    {
        var (row, message) = outbox.First(_key, subject)!.Value;
        if (await client.PostAsync(receiver, message, stop) is not { } failure)
        {
            outbox.Remove(row);
            _setbacks.Remove(subject);
            _setbacks.Remove(Everything);
            if (_setbacks.Count == 0)
            {
                health.Clear(Part.Webhooks, $"{_key}");
            }

            return;
        }

        counters.RetriesOf(Part.Webhooks).Add();
        var whole = failure.IsOfMessage && !failure.IsGone ? subject : Everything;
        var tries = _setbacks.GetValueOrDefault(whole)?.Tries ?? 0;
        var wait = failure.IsGone ? TimeSpan.MaxValue
            : failure.RetryAfter > FirstWait ? new[] { failure.RetryAfter.Value, LongestAskedWait }.Min()
            : TimeSpan.FromSeconds(Math.Min(Math.ScaleB(FirstWait.TotalSeconds, tries), LongestWait.TotalSeconds));
        _setbacks[subject] = new Setback(time.GetTimestamp(), TimeSpan.Zero, 0);
        _setbacks[whole] = new Setback(time.GetTimestamp(), wait, tries + 1);
        var next = failure.IsGone ? "It wants no more, so its messages are kept until the next start." : "Its messages are kept, and tried again.";
        health.Report(Part.Webhooks, $"The webhook receiver at {receiver} {failure.Reason}. {next}", $"{_key}");
    }

    /// <param name="At">A timestamp of the <see cref="TimeProvider"/>.</param>
    private sealed record Setback(long At, TimeSpan Wait, int Tries);
}
