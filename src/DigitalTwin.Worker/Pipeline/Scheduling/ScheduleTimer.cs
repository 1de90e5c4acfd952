using DigitalTwin.Connectors.Storage;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>Says when the next schedule is due.</summary>
internal sealed class ScheduleTimer(LiveConfiguration configuration, ScheduleInbox inbox, Store store, BrokerLink link, PlantClock clock, TimeProvider time)
{
    /// <summary>Jobs start on whole minutes, so with no events the clock changes nothing sooner.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMinutes(1);

    /// <summary>What contradicts the schedule does not wait for its turn, but for this, and for several times as long as the last one took.</summary>
    private static readonly TimeSpan UrgentPause = TimeSpan.FromSeconds(1);
    private const int UrgentRest = 10;

    /// <summary>
    /// A round of readings comes as many messages with one time, and a schedule of half of them would bear that time too. So the twins must have been idle
    /// for a moment, and for longer while a machine whose reading is due has not sent it. A stream that never pauses is not waited for.
    /// </summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan QuietWithinRound = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);

    private EngineProgress _made;
    private long? _madeAt;
    private TimeSpan _took;

    public void Made(EngineProgress from, TimeSpan took) => (_made, _madeAt, _took) = (from, time.GetTimestamp(), took);

    public async Task WaitAsync(CancellationToken stop)
    {
        while (TimeLeft(inbox.Progress) is var left && !(left <= TimeSpan.Zero))
        {
            await PostedAsync(left < Tick ? left.Value : Tick, stop);
        }

        var start = time.GetTimestamp();
        for (var (seen, since) = (inbox.Progress.Changes, start); time.GetElapsedTime(start) < LongestWait;)
        {
            await Task.Delay(Quiet, time, stop);
            var progress = inbox.Progress;
            if (progress.Changes != seen || progress.Position < store.Journal.Last || link.Deliveries.Count > 0)
            {
                (seen, since) = (progress.Changes, time.GetTimestamp());
            }
            else if (time.GetElapsedTime(since) >= QuietWithinRound || !clock.FollowsEvents || !IsWithinRound())
            {
                return;
            }
        }
    }

    /// <summary>Null for no schedule until something changes.</summary>
    private TimeSpan? TimeLeft(EngineProgress progress)
    {
        var (shared, isChanged) = (configuration.Current.Site.Shared, progress.Changes != _made.Changes);
        if (_madeAt is not { } madeAt)
        {
            return isChanged ? TimeSpan.Zero : null;
        }

        var (pause, urgent) = (shared.Schedule.Pause, UrgentPause + UrgentRest * _took);
        TimeSpan? wait = progress.Urgent != _made.Urgent && urgent < pause ? urgent
            : shared.IsEmpty && progress.Urgent == _made.Urgent ? null
            : isChanged ? pause
            : clock.FollowsEvents ? null
            : pause > Tick ? pause : Tick;
        return wait - time.GetElapsedTime(madeAt);
    }

    private bool IsWithinRound()
    {
        var (progress, machines) = inbox.Read();
        return machines.Count < configuration.Current.Machines.Count(machine => machine.Options.IsScheduled)
            || (progress.Present is { } present && machines.Exists(machine => machine.OwesReading(present)));
    }

    private async Task PostedAsync(TimeSpan patience, CancellationToken stop)
    {
        using var timeout = new CancellationTokenSource(patience + TimeSpan.FromMilliseconds(1), time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, timeout.Token);
        await inbox.Posted.WaitAsync(either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
    }
}
