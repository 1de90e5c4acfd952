using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Scheduling.Placing;
using DigitalTwin.Core.Scheduling.Valuing;

namespace DigitalTwin.Core.Scheduling;

/// <param name="News">For each twin whose advice no longer fits the schedule, what to tell it.</param>
internal sealed record ScheduleOutcome(PlantSchedule Schedule, IReadOnlyList<MachineEvent> News);

/// <summary>
/// The plant's schedule, as a deterministic function of the present, the machines' needs and the last schedule. It fixes what people have agreed, prices
/// each crew's hours, lets every machine value its chances at those prices, and hands out the hours in order of time and worth.
/// </summary>
internal sealed class PlantScheduler
{
    /// <summary>Hours are priced for at least two weekends, and some days past the horizon, so that its last jobs are not shaped by its end.</summary>
    private const long ShortestSight = 14 * Period.Day;
    private const long Overhang = 4 * Period.Day;

    private readonly Site _site;
    private readonly DateTimeOffset _now;
    private readonly Period _horizon;
    private readonly Period _sight;
    private readonly IReadOnlyList<ScheduledMachine> _machines;
    private readonly Dictionary<string, Roster> _rosters;
    private readonly List<Candidate> _candidates;

    private PlantScheduler(Site site, DateTimeOffset now, IEnumerable<ScheduledMachine> machines, PlantSchedule? last)
    {
        (_site, _now, _machines) = (site, now, [.. machines.OrderBy(each => each.Machine.Id, StringComparer.Ordinal)]);
        var start = Period.NextMinute(now);
        _horizon = new Period(start, (now + site.Shared.Schedule.Horizon).ToUnixTimeSeconds());
        _sight = new Period(start, Math.Max(_horizon.End, start + ShortestSight) + Overhang);

        // Rosters reach back to the jobs that are under way, and on to the end of the last that may start.
        var longest = (long)(_machines.SelectMany(each => each.State.Needs).Select(need => need.Duration).Append(0).Max() * Period.Hour) + FixedJobs.Grace;
        var reach = new Period(start - longest, _sight.End + longest);
        _rosters = site.Shared.Crews.Values.ToDictionary(crew => crew.Name, crew => new Roster(crew, reach), StringComparer.OrdinalIgnoreCase);
        var (anyone, before) = (new Roster(null, reach), (last?.Jobs ?? []).ToLookup(job => job.Machine));
        _candidates =
        [
            .. from machine in _machines
               where !machine.State.HasFailed
               let roster = _rosters.GetValueOrDefault(machine.Machine.Options.CrewName ?? "", anyone)
               from need in machine.State.Needs
               select new Candidate(machine, need, roster, now, before[machine.Machine.Id]),
        ];
    }

    public static ScheduleOutcome Run(Site site, DateTimeOffset now, IEnumerable<ScheduledMachine> machines, PlantSchedule? last) =>
        new PlantScheduler(site, now, machines, last).Run();

    private ScheduleOutcome Run()
    {
        var wanted = _candidates.FindAll(each => !each.IsTurnedDown);
        FixedJobs.Place(wanted, _horizon.Start);
        var free = wanted.FindAll(each => each.Slot is null && FixedJobs.AgreedFor(each) is null);
        List<Party> parties = [.. free.Where(each => !SharesStops(each)).Select(Alone), .. Lines(free)];

        var prospects = free.ConvertAll(each => each.Prospect!);
        var scratch = new double[prospects.Select(each => each.Problem.Size).Append(0).Max()];
        var markets = prospects.Where(each => each.First >= 0).GroupBy(each => each.Candidate.Roster).Where(crew => crew.Key.Crew is not null)
            .ToDictionary(crew => crew.Key, crew => new CrewMarket(crew.Key, [.. crew], _sight));
        foreach (var market in markets.Values)
        {
            market.Settle(scratch);
        }

        prospects.ForEach(each => each.Evaluate(scratch));
        var dispatcher = new Dispatcher(_horizon.End);
        dispatcher.Run(parties, free);
        Reseating.Run(free);

        var stops = new LineStops(_candidates);
        var booker = new Booker(_horizon, stops, dispatcher.Unmet);
        var bookings = _candidates.ToDictionary(each => each, booker.Book);
        var report = new ScheduleReport(_site, _horizon, bookings, dispatcher.Unmet);
        return new ScheduleOutcome(report.Write(_now, _machines, _rosters.Values, stops), new BookingNews(_horizon).For(_machines, bookings, _now));
    }

    private static bool SharesStops(Candidate candidate) => candidate.Line?.StopCost > 0;

    private Party Alone(Candidate candidate) =>
        new LoneParty(candidate.Prospect = new Prospect(candidate, Chances.Of([candidate], _sight, []), _sight.End, 0, []));

    /// <summary>A line stops in any case for a job that is fixed, and now for a machine that has failed.</summary>
    private IEnumerable<Party> Lines(List<Candidate> free)
    {
        var all = _candidates.Where(SharesStops).ToLookup(each => each.Line!.Name);
        var failed = _machines.Where(each => each.State.HasFailed).Select(each => each.Machine.Options.AssignedLine?.Name).ToHashSet();
        foreach (var line in free.Where(SharesStops).GroupBy(each => each.Line!.Name))
        {
            var stops = all[line.Key].Where(each => each.Slot?.End >= _horizon.Start).Select(each => new Period(each.Slot!.Start, each.Slot.End))
                .Concat(failed.Contains(line.Key) ? [_horizon with { End = _horizon.Start }] : [])
                .GroupBy(stop => Math.Max(_horizon.Start, stop.Start)).ToDictionary(same => same.Key, same => same.MaxBy(stop => stop.End));
            var times = Chances.Of([.. line], _sight, stops.Keys);

            // The line stops at least as often as the shortest-lived of the others needs it to.
            var shortest = all[line.Key].OrderBy(each => each.Need.Cycle).Take(2).ToList();
            double OtherStops(Candidate member) => 1 / shortest.Find(each => each != member)?.Need.Cycle ?? 0;
            List<Prospect> prospects = [.. line.Select(each => each.Prospect = new Prospect(each, times, _sight.End, OtherStops(each), stops.Keys))];
            yield return new LineParty(prospects, line.First().Line!.StopCost, stops);
        }
    }
}
