using DigitalTwin.Core.Calendars;

namespace DigitalTwin.Core.Scheduling;

/// <summary>The stops that the placed jobs make of their lines. Jobs that overlap or follow straight on share one.</summary>
internal sealed class LineStops
{
    private readonly HashSet<Candidate> _sharing = [];
    private readonly HashSet<(string, long)> _starts = [];

    public LineStops(IEnumerable<Candidate> candidates)
    {
        foreach (var line in candidates.Where(each => each is { Slot: not null, Line: not null }).GroupBy(each => each.Line!))
        {
            var (members, end) = (new List<Candidate>(), long.MinValue);
            foreach (var candidate in line.OrderBy(each => each.Slot!.Start))
            {
                if (candidate.Slot!.Start > end && members.Count > 0)
                {
                    Add(line.Key, members, end);
                    members = [];
                }

                members.Add(candidate);
                end = Math.Max(end, candidate.Slot.End);
            }

            Add(line.Key, members, end);
        }
    }

    public List<LineStop> All { get; } = [];

    public bool IsShared(Candidate candidate) => _sharing.Contains(candidate);

    /// <summary>Whether a job has taken the chance at this time, and so pays for the stop.</summary>
    public bool HasStop(Line line, long chance) => _starts.Contains((line.Name, chance));

    private void Add(Line line, List<Candidate> members, long end)
    {
        var machines = members.Select(each => each.Machine.Machine.Id).Distinct().ToList();
        All.Add(new LineStop(line.Name, Period.Date(members[0].Slot!.Start).UtcDateTime, Period.Date(end).UtcDateTime, line.StopCost, machines));
        _sharing.UnionWith(members.Count > 1 && line.StopCost > 0 ? members : []);
        _starts.UnionWith(members.Select(each => (line.Name, each.Chance is { } chance ? each.Prospect!.Times[chance] : each.Slot!.Start)));
    }
}
