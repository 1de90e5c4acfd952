using DigitalTwin.Core.Events;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Wakes the twins that asked for it, which is how one with no clock notices that its sensor has gone silent.</summary>
internal sealed class WakeUpScheduler(BrokerLink link, PlantClock clock, TimeProvider time)
{
    private static readonly TimeSpan BetweenRounds = TimeSpan.FromSeconds(1);

    /// <summary>Silence while the worker itself was away says nothing of a sensor, so it must have listened this long, or for the whole silence.</summary>
    private static readonly TimeSpan FairHearing = TimeSpan.FromMinutes(15);

    private DateTimeOffset _lastRound;

    public List<MachineEvent> Due(IEnumerable<HostedTwin> twins)
    {
        var now = time.GetUtcNow();
        if ((now - _lastRound).Duration() < BetweenRounds || now - link.ConnectedSince is not { } listened || link.Deliveries.Count > 0)
        {
            return [];
        }

        _lastRound = now;
        var present = clock.Now;
        return
        [
            .. twins.Select(hosted => hosted.Twin)
                .Where(twin => twin.WakeAt <= present && (clock.FollowsEvents || listened >= FairHearing || listened >= twin.WakeAt - twin.State.LastHeard))
                .Select(twin => new MachineEvent(twin.Machine.Id, "", new WakeUp { Received = now })),
        ];
    }
}
