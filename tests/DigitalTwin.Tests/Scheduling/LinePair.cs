using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Tests.Scheduling;

/// <summary>What the real twins and scheduler do with two machines on a line in every pair of states, and what that costs in the long run.</summary>
internal static class LinePair
{
    public static (double Best, double Scheduled, double Apart) CostRates(Machine one, Machine other)
    {
        var now = new DateTimeOffset(2026, 3, 2, 6, 0, 0, TimeSpan.Zero);
        (ScheduledMachine Machine, bool IsDue)[] States(Machine machine) => [.. Enumerable.Range(0, JointProgramme.Cells + 1).Select(cell =>
        {
            var twin = new Twin(machine);
            var reading = new WearReading(JointProgramme.WearAt(cell)) { OperatingHours = 0, Stamp = now, Received = now };
            var isDue = twin.Step(reading).Advice!.Decision.Jobs.Count > 0;

            // The schedule is to decide, so the advice that a twin gives before it has been booked is left out.
            var scheduled = ScheduledMachine.Of(twin, new())!;
            return (scheduled with { State = scheduled.State with { Advised = [] } }, isDue);
        })];

        var (ones, others, options) = (States(one), States(other), (WearMachineOptions)one.Options);
        (bool, bool)[] Choice(ScheduledMachine first, ScheduledMachine second)
        {
            var jobs = PlantScheduler.Run(options.Site, now, [first, second], last: null).Schedule.Jobs;
            var done = jobs.Where(job => job.Start < now.AddHours(options.Inspection.Interval!.Value)).Select(job => job.Machine).ToList();
            return [(done.Contains(one.Id), done.Contains(other.Id))];
        }

        var choices = Array.ConvertAll(ones, first => Array.ConvertAll(others, second => Choice(first.Machine, second.Machine)));
        var programme = new JointProgramme(options, (WearMachineOptions)other.Options, options.AssignedLine!.StopCost);
        return (programme.Best(), programme.CostRate((i, j) => choices[i][j]), programme.CostRate((i, j) => [(ones[i].IsDue, others[j].IsDue)]));
    }
}
