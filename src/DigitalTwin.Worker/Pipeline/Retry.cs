using DigitalTwin.Connectors;
using DigitalTwin.Connectors.Storage;
using Polly;
using Polly.Retry;

namespace DigitalTwin.Worker.Pipeline;

/// <summary>Repeats work that failed for a cause that can pass, with growing waits and without end, and keeps health up to date.</summary>
internal sealed class Retry(WorkerHealth health, WorkerCounters counters, TimeProvider time)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestAskedWait = TimeSpan.FromMinutes(5);

    public ResiliencePipeline For(Part part) => new ResiliencePipelineBuilder { TimeProvider = time }
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = FirstWait,
            MaxDelay = LongestWait,
            ShouldHandle = attempt => ValueTask.FromResult(Note(part, attempt.Outcome.Exception)),
            DelayGenerator = attempt => ValueTask.FromResult(AskedWait(attempt.Outcome.Exception)),
        })
        .Build();

    private static TimeSpan? AskedWait(Exception? failure) =>
        (failure as DeliveryException)?.RetryAfter is { } wait && wait > FirstWait ? (wait < LongestAskedWait ? wait : LongestAskedWait) : null;

    /// <returns>Whether to try again.</returns>
    private bool Note(Part part, Exception? failure)
    {
        if (failure is DeliveryException or StoreException { CanPass: true })
        {
            counters.RetriesOf(part).Add();
            health.Report(part, failure.Message);
            return true;
        }

        if (failure is null)
        {
            health.Clear(part);
        }

        return false;
    }
}
