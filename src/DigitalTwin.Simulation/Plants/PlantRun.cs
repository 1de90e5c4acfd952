using DigitalTwin.Core.Calendars;

namespace DigitalTwin.Simulation.Plants;

/// <summary>What a plant has come to so far.</summary>
internal readonly record struct PlantTally(double Cost, int Failures, int Pms)
{
    public PlantTally Since(PlantTally earlier) => new(Cost - earlier.Cost, Failures - earlier.Failures, Pms - earlier.Pms);
}

/// <summary>One simulated plant under one practice. The seed fixes each machine's lives, so that every practice meets the same ones.</summary>
internal sealed class PlantRun
{
    private readonly IPlantPractice _practice;
    private readonly List<PlantMachine> _machines;
    private readonly Dictionary<Line, DateTimeOffset> _stoppedUntil = [];
    private List<PlantJob> _jobs = [];
    private double _stopCosts;

    /// <param name="start">When every machine is new, and has its first inspection.</param>
    public PlantRun(IEnumerable<PlantMember> members, IPlantPractice practice, int seed, DateTimeOffset start)
    {
        var seeds = new Random(seed);
        (_practice, _machines) = (practice, [.. members.Select(member => new PlantMachine(member, seeds.Next(), start))]);
    }

    public DateTimeOffset Next => _machines.Min(machine => machine.Inspection);

    public PlantTally RunTo(DateTimeOffset end)
    {
        while (Next < end)
        {
            Step();
        }

        return new PlantTally(_stopCosts + _machines.Sum(each => each.Cost), _machines.Sum(each => each.Failures), _machines.Sum(each => each.Pms));
    }

    /// <summary>Does the jobs that have started since the last inspections, makes the next ones, and has the practice plan again.</summary>
    public void Step()
    {
        var now = Next;
        foreach (var job in _jobs.Where(job => job.Start < now && (job.End <= now || job.Machine.Inspection == now)).OrderBy(job => job.Start))
        {
            Stop(job.Machine, job.Start, job.End);
            _practice.Hear(job.Machine, [job.Machine.Maintain()], job.Start);
        }

        foreach (var machine in _machines.Where(machine => machine.Inspection == now))
        {
            var failures = machine.Failures;
            _practice.Hear(machine, machine.Inspect(), now);
            if (machine.Failures > failures)
            {
                Stop(machine, now, now);
            }

            var (lotSize, lots) = _practice.NextRun(machine);
            machine.Begin(lotSize, lots);
        }

        _jobs = [.. _practice.Plan(now, Next)];
    }

    private void Stop(PlantMachine machine, DateTimeOffset start, DateTimeOffset end)
    {
        if (machine.Member.Options.AssignedLine is { } line)
        {
            var until = _stoppedUntil.GetValueOrDefault(line);
            _stopCosts += start > until ? line.StopCost : 0;
            _stoppedUntil[line] = end > until ? end : until;
        }
    }
}
