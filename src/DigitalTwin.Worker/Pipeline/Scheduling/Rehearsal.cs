using System.Text.Json;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Scheduling;

/// <summary>
/// Takes a twin that is thrown away through an advice, a schedule and its booking. That has the runtime compile them while the worker connects, which
/// would otherwise add a second to the first real schedule.
/// </summary>
internal static class Rehearsal
{
    public static void Run(PlantConfiguration plant, DateTimeOffset now)
    {
        if (plant.Machines.FirstOrDefault(machine => machine.Options.IsScheduled) is not { } first)
        {
            return;
        }

        var twin = new Twin(first);
        twin.Learn(new MeterReading { OperatingHours = 0, Received = now });
        if (twin.Gauge is { } gauge)
        {
            twin.Learn(new WearReading(gauge.Prior.ReadingAt(gauge.Limit / 2)) { Received = now });
        }

        var advice = twin.Advise([]);
        _ = (advice.Recommendation(), advice.Estimate(), advice.Forecast(), twin.Save());
        var outcome = PlantScheduler.Run(plant.Site, now, [ScheduledMachine.Of(twin, new())!], last: null);
        JsonSerializer.SerializeToUtf8Bytes(outcome.Schedule, Json.Readable);
        outcome.News.ToList().ForEach(news => twin.Step(news.Event));
    }
}
