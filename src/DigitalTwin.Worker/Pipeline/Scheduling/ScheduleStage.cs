using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>
/// Runs the scheduler beside the twins, which never wait for it. It tells them what has changed, through the journal, and publishes the schedule only once
/// their advice agrees with it.
/// </summary>
internal sealed class ScheduleStage(
    LiveConfiguration configuration,
    ScheduleInbox inbox,
    ScheduleTimer timer,
    SchedulePublisher publisher,
    JournalWriter journal,
    PlantClock clock,
    Store store,
    WorkerHealth health,
    TimeProvider time) : Stage
{
    /// <summary>The twins are told so many at a time, with a rest between, so that no reading or advice queues behind all the bookings.</summary>
    private const int BookingsAtOnce = 12;

    /// <summary>A schedule that more events of its own time have overtaken is made again first, but only so often.</summary>
    private const int MostWithheld = 2;

    public override async Task RunAsync(CancellationToken stop)
    {
        var (last, withheld) = (publisher.Latest, 0);

        // Whatever fails in it fails again in earnest, and is reported then.
        await Task.Run(() => Rehearsal.Run(configuration.Current, clock.Now), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (true)
        {
            await timer.WaitAsync(stop);
            var (start, (progress, machines)) = (time.GetTimestamp(), inbox.Read());
            if (configuration.Current.Site.Shared.IsEmpty)
            {
                await publisher.PublishAsync(last = null, stop);
            }
            else if ((clock.FollowsEvents ? progress.Present : clock.Now) is { } now && await MakeAsync(now, machines, last) is { } outcome)
            {
                last = outcome.Schedule;
                await TellAsync(outcome.News, stop);
                var (after, told) = inbox.Read();
                var isOvertaken = clock.FollowsEvents && after.Changes != progress.Changes && after.Present == progress.Present;
                withheld = isOvertaken && withheld < MostWithheld && configuration.Current.Site.Shared.Schedule.Pause == TimeSpan.Zero ? withheld + 1 : 0;
                await (withheld == 0 ? publisher.PublishAsync(last.WithOrders(told), stop) : Task.CompletedTask);
            }

            timer.Made(progress, time.GetElapsedTime(start));
        }
    }

    /// <summary>On a thread of its own, which leaves the pool to the twins. Null if it failed.</summary>
    private async Task<ScheduleOutcome?> MakeAsync(DateTimeOffset now, List<ScheduledMachine> machines, PlantSchedule? last)
    {
        try
        {
            var site = configuration.Current.Site;
            var outcome = await Task.Factory.StartNew(
                () => PlantScheduler.Run(site, now, machines, last), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            health.Clear(Part.Schedule);
            return outcome;
        }
        catch (Exception failure)
        {
            health.Report(Part.Schedule, $"No new schedule could be made, so the last one stands. Twins still advise a PM that is due. {failure.Message}");
            return null;
        }
    }

    private async Task TellAsync(IReadOnlyList<MachineEvent> news, CancellationToken stop)
    {
        var took = TimeSpan.Zero;
        foreach (var some in news.Chunk(BookingsAtOnce))
        {
            await Task.Delay(took, time, stop);
            var start = time.GetTimestamp();
            await journal.AppendAsync(some, EventOrigin.Worker, stop);
            for (var last = store.Journal.Last; inbox.Progress.Position < last;)
            {
                await inbox.Posted.WaitAsync(stop);
            }

            took = time.GetElapsedTime(start);
        }
    }
}
