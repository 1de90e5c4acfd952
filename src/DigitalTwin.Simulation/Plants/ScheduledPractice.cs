using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Simulation.Plants;

/// <summary>The real twins and the real scheduler, obeyed.</summary>
internal sealed class ScheduledPractice(Site site) : IPlantPractice
{
    private readonly Dictionary<string, (PlantMachine Machine, Twin Twin, Advice Advice)> _twins = [];

    public PlantSchedule? Schedule { get; private set; }

    /// <summary>How often the scheduler has told a twin something.</summary>
    public long Bookings { get; private set; }

    public IEnumerable<Advice> Advice => _twins.Values.Select(each => each.Advice);

    public void Hear(PlantMachine machine, IReadOnlyList<PlantEvent> events, DateTimeOffset time)
    {
        var id = machine.Member.Machine.Id;
        var twin = _twins.TryGetValue(id, out var known) ? known.Twin : new Twin(machine.Member.Machine);
        foreach (var happened in events)
        {
            twin.Learn(happened with { Stamp = time, Received = time });
        }

        _twins[id] = (machine, twin, twin.Advise([]));
    }

    public (double LotSize, int Lots) NextRun(PlantMachine machine) => ((WearAdvice)_twins[machine.Member.Machine.Id].Advice.Decision.Details!).Run;

    public IEnumerable<PlantJob> Plan(DateTimeOffset now, DateTimeOffset next)
    {
        var outcome = PlantScheduler.Run(site, now, _twins.Values.Select(each => ScheduledMachine.Of(each.Twin, new())).OfType<ScheduledMachine>(), Schedule);
        foreach (var news in outcome.News)
        {
            var (machine, twin, _) = _twins[news.Machine];
            _twins[news.Machine] = (machine, twin, twin.Step(news.Event).Advice!);
        }

        (Schedule, Bookings) = (outcome.Schedule, Bookings + outcome.News.Count);

        // A machine with neither a crew nor a line is maintained as soon as its twin says so.
        var alone = _twins.Values.Where(each => each.Twin.State.Booked is null && each.Advice.Decision.Jobs.Count > 0);
        return [.. Schedule.Jobs.Select(job => new PlantJob(_twins[job.Machine].Machine, job.Start)), .. alone.Select(each => new PlantJob(each.Machine, now))];
    }
}
