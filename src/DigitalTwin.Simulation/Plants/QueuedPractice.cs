using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Simulation.Plants;

/// <summary>Each machine keeps to its own best fixed plan, for its true wear, and waits for its crew once it has passed its threshold.</summary>
/// <param name="share">Of each threshold, from new.</param>
/// <param name="isWorstFirst">Whether the crew takes the machine that is furthest past its threshold, and not the one that has waited longest.</param>
internal sealed class QueuedPractice(double share, bool isWorstFirst) : IPlantPractice
{
    private readonly List<PlantMachine> _waiting = [];
    private readonly List<PlantJob> _given = [];
    private readonly Dictionary<Crew, DateTimeOffset[]> _freeFrom = [];

    public void Hear(PlantMachine machine, IReadOnlyList<PlantEvent> events, DateTimeOffset time)
    {
        if (events.Any(happened => happened is MaintenanceDone { Renews: true }))
        {
            _waiting.Remove(machine);
            _given.RemoveAll(job => job.Machine == machine);
        }
        else if (Urgency(machine) >= 1 && !_waiting.Contains(machine))
        {
            _waiting.Add(machine);
        }
    }

    public (double LotSize, int Lots) NextRun(PlantMachine machine) => (machine.Member.Plan.LotSize, machine.Member.Plan.LotsPerInspection);

    public IEnumerable<PlantJob> Plan(DateTimeOffset now, DateTimeOffset next)
    {
        var queue = _waiting.Where(machine => !_given.Exists(job => job.Machine == machine)).ToList();
        foreach (var machine in isWorstFirst ? [.. queue.OrderByDescending(Urgency)] : queue)
        {
            _given.AddRange(Start(machine.Member, now, next) is { } start ? [new PlantJob(machine, start)] : []);
        }

        return [.. _given];
    }

    private double Urgency(PlantMachine machine) =>
        machine.Worn * machine.Member.Options.Wear.Limit / (share * machine.Member.Options.Prior.ProgressAt(machine.Member.Plan.PmThreshold));

    /// <summary>With the member of the crew who is free first, in the first shift that the job then fits.</summary>
    private DateTimeOffset? Start(PlantMember machine, DateTimeOffset now, DateTimeOffset next)
    {
        if (machine.Options.AssignedCrew is not { } crew)
        {
            return now;
        }

        var free = _freeFrom.GetValueOrDefault(crew) ?? (_freeFrom[crew] = new DateTimeOffset[crew.Size]);
        var member = Array.IndexOf(free, free.Min());
        foreach (var shift in crew.Calendar.Shifts(free[member] > now ? free[member] : now, next + machine.Duration))
        {
            if (shift.Start < next && shift.Start + machine.Duration <= shift.End)
            {
                free[member] = shift.Start + machine.Duration;
                return shift.Start;
            }
        }

        return null;
    }
}
