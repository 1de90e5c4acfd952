using DigitalTwin.Core.Scheduling.Placing;

namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>
/// Puts a price on each of a crew's hours, such that machines which each solve their own problem at those prices ask for no more than there are. That is
/// the Lagrangian relaxation of Whittle, "Restless bandits: activity allocation in a changing world" (1988), from the present state.
/// </summary>
internal sealed class CrewMarket
{
    /// <summary>
    /// Hours that suffice on average still run out on some days, so demand is kept this many of its standard deviations below them. On simulated halls
    /// anything from a quarter to a half does about as well. It fades as the price rises past that of a PM, since no hour is then left idle.
    /// </summary>
    private const double Margin = 0.4;

    /// <summary>Three times as many change the cost of simulated halls by less than their noise.</summary>
    private const int Rounds = 24;

    /// <summary>The price of PMs beyond the end follows the others after every so many rounds, as that takes longer.</summary>
    private const int RoundsPerUsualPrice = 6;

    /// <summary>The first step of a price, as a share of what PMs cost by the hour.</summary>
    private const double FirstStep = 0.04;

    /// <summary>
    /// A step grows while its price keeps moving one way, and shrinks when it turns (Riedmiller and Braun, "A direct adaptive method for faster
    /// backpropagation learning", 1993). That needs no scale, and prices range from nothing to the cost of a failure.
    /// </summary>
    private const double Growth = 1.4;
    private const double Shrinking = 0.5;

    /// <summary>Hours have one price for at least this long, unless a quarter of the machines have a chance at the same time within it.</summary>
    private const long ShortestWindow = 3 * Period.Hour;
    private const double Common = 0.25;

    private readonly IReadOnlyList<Prospect> _prospects;

    /// <summary>The parts of the shifts that have one price each.</summary>
    private readonly Period[] _windows;

    /// <summary>Of an hour of one person, in each window.</summary>
    private readonly double[] _prices;
    private readonly double[] _capacity;

    /// <summary>Infinite if no job takes any time.</summary>
    private readonly double _pmCostPerHour;

    /// <summary>For each prospect, the hours that each of its chances takes of each window.</summary>
    private readonly (int Chance, int Window, double Hours)[][] _uses;

    public CrewMarket(Roster roster, IReadOnlyList<Prospect> prospects, Period period)
    {
        _prospects = prospects;
        _pmCostPerHour = prospects.Sum(each => each.Candidate.Need.PmCost + Policies.Rounding.Slack) / prospects.Sum(each => each.Candidate.Need.Duration);
        _windows = [.. Cut(roster, period)];
        var (taken, lengths) = (roster.Slots.ToList(), prospects.Select(each => each.Candidate.Length).ToList());
        var usable = roster.Shifts.Select(shift => shift.Length).Distinct().ToDictionary(length => length, length => Usable(length, lengths));
        _capacity = Array.ConvertAll(_windows, window => usable[roster.ShiftOf(window.Start, 0)!.Value.Length]
            * (roster.Crew!.Size * window.Length - taken.Sum(slot => window.Overlap(new(slot.Start, slot.End)))) / Period.Hour);
        _uses = [.. prospects.Select(prospect => Uses(prospect).ToArray())];
        _prices = new double[_windows.Length];
    }

    /// <summary>Finds the prices, and leaves them with the prospects.</summary>
    public void Settle(Span<double> scratch)
    {
        double[] steps = [.. _windows.Select(_ => FirstStep * _pmCostPerHour)], directions = new double[_windows.Length];
        for (var round = 1; round <= Rounds && double.IsFinite(_pmCostPerHour); round++)
        {
            var excess = Excess(scratch);
            for (var window = 0; window < _windows.Length; window++)
            {
                var direction = excess[window] > 0 ? 1 : _prices[window] > 0 ? -1 : 0;
                steps[window] *= direction * directions[window] > 0 ? Growth : direction * directions[window] < 0 ? Shrinking : 1;
                directions[window] = direction * directions[window] < 0 ? 0 : direction;
                _prices[window] = Math.Max(0, _prices[window] + direction * steps[window]);
            }

            if (round == 1 && Array.TrueForAll(_prices, price => price == 0))
            {
                return;
            }

            Post(isUsualDue: round % RoundsPerUsualPrice == 0 && round < Rounds);
        }
    }

    /// <summary>The share of a shift that jobs of these lengths fill when they are packed longest first, each with the first member who has room.</summary>
    private static double Usable(long shift, List<long> lengths)
    {
        const int Sample = 64;
        List<long> fitting = [.. lengths.Where(length => length > 0 && length <= shift).Order()];
        var rooms = new List<long>();
        for (var job = Sample - 1; job >= 0 && fitting.Count > 0; job--)
        {
            var length = fitting[job * fitting.Count / Sample];
            if (rooms.FindIndex(room => room >= length) is >= 0 and var member)
            {
                rooms[member] -= length;
            }
            else
            {
                rooms.Add(shift - length);
            }
        }

        // The last is only left over.
        return rooms.Count < 2 ? 1 : 1 - rooms.SkipLast(1).Average() / shift;
    }

    private IEnumerable<Period> Cut(Roster roster, Period period)
    {
        var times = _prospects.SelectMany(each => each.Times.Where((_, chance) => each.IsOpen[chance]))
            .CountBy(time => time).OrderBy(each => each.Key).ToList();
        foreach (var shift in roster.Shifts.Where(shift => shift.Overlap(period) > 0))
        {
            var start = Math.Max(shift.Start, period.Start);
            foreach (var (time, count) in times.Where(each => each.Key > shift.Start && each.Key < shift.End))
            {
                if (time - start >= ShortestWindow || (time > start && count > Math.Max(1, Common * _prospects.Count)))
                {
                    yield return new Period(start, time);
                    start = time;
                }
            }

            yield return new Period(start, Math.Min(shift.End, period.End));
        }
    }

    /// <summary>A job may be anywhere before its next chance, so its hours are spread over that time.</summary>
    private IEnumerable<(int, int, double)> Uses(Prospect prospect)
    {
        var (first, candidate) = (0, prospect.Candidate);
        foreach (var chance in Enumerable.Range(0, prospect.Times.Length).Where(chance => prospect.IsOpen[chance] && candidate.Length > 0))
        {
            var (starts, shiftEnd) = (prospect.Starts(chance), candidate.Roster.ShiftOf(prospect.Times[chance], 0)!.Value.End);
            var span = starts with { End = starts.End + candidate.Length > shiftEnd ? shiftEnd : Math.Max(starts.End, starts.Start + candidate.Length) };
            while (_windows[first].End <= span.Start)
            {
                first++;
            }

            for (var window = first; window < _windows.Length && _windows[window].Start < span.End; window++)
            {
                yield return (chance, window, candidate.Need.Duration * _windows[window].Overlap(span) / span.Length);
            }
        }
    }

    /// <summary>The hours asked for beyond those that there are, in each window.</summary>
    private double[] Excess(Span<double> scratch)
    {
        var (means, variances) = (new double[_windows.Length], new double[_windows.Length]);
        var demand = new double[_prospects.Max(each => each.Times.Length)];
        foreach (var (index, prospect) in _prospects.Index())
        {
            prospect.Problem.Demand(prospect.Prices, scratch, demand);
            foreach (var (chance, window, hours) in _uses[index])
            {
                means[window] += hours * demand[chance];
                variances[window] += hours * hours * demand[chance] * Math.Max(0, 1 - demand[chance]);
            }
        }

        double Reserve(int window) => Margin * Math.Sqrt(variances[window]) / (1 + Math.Pow(_prices[window] / _pmCostPerHour, 2));
        return [.. means.Select((mean, window) => mean + Reserve(window) - _capacity[window])];
    }

    /// <summary>The later windows show best what hours cost in the long run, since the earlier depend on today's wear.</summary>
    private void Post(bool isUsualDue)
    {
        var later = Enumerable.Range(0, _windows.Length).Skip(_windows.Length / 2).ToList();
        var usual = later.Sum(window => _prices[window] * _windows[window].Hours) / later.Sum(window => _windows[window].Hours);
        foreach (var (index, prospect) in _prospects.Index())
        {
            Array.Clear(prospect.Prices);
            foreach (var (chance, window, hours) in _uses[index])
            {
                prospect.Prices[chance] += hours * _prices[window];
            }

            if (isUsualDue)
            {
                prospect.Problem.SetUsualPrice(usual * prospect.Candidate.Need.Duration);
            }
        }
    }
}
