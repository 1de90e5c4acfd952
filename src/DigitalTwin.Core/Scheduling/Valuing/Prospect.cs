namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>One need's chances, their prices, and what its PM is worth at each.</summary>
internal sealed class Prospect
{
    private double[] _firstWorth = [];

    /// <param name="end">Of all that is planned.</param>
    /// <param name="otherStops">How often the other machines of its line stop that, per running hour.</param>
    /// <param name="fixedStops">The times at which its line stops in any case.</param>
    public Prospect(Candidate candidate, long[] times, long end, double otherStops, ICollection<long> fixedStops)
    {
        (Candidate, Times, End, Prices) = (candidate, times, end, new double[times.Length]);
        IsOpen = Array.ConvertAll(times, time => candidate.Roster.ShiftOf(time, candidate.Length) is not null);
        First = Array.IndexOf(IsOpen, true);
        DateTimeOffset[] dates = [candidate.Now, .. times.Select(Period.Date), Period.Date(end)];
        double[] steps = [.. dates.Zip(dates.Skip(1), candidate.RunningHours)];

        // The others' stops come as a Poisson stream (Dekker and Smeitink, "Opportunity-based block replacement", 1991).
        var stopCost = candidate.Line?.StopCost ?? 0;
        StopPrice Stop(double hours) => new(stopCost, 1 - Math.Exp(-otherStops * hours));
        StopPrice[] stops = [.. times.Select((time, chance) => fixedStops.Contains(time) ? default : Stop(steps[chance]))];
        Problem = new PmProblem(Chain(steps, Stop), candidate.Need.PmCost, IsOpen, stops);
    }

    public Candidate Candidate { get; }

    public long[] Times { get; }

    public long End { get; }

    /// <summary>For each chance, whether its crew is there for long enough.</summary>
    public bool[] IsOpen { get; }

    /// <summary>The first that is open, or -1.</summary>
    public int First { get; }

    /// <summary>What the crew's time for the job costs at each chance.</summary>
    public double[] Prices { get; }

    public PmProblem Problem { get; }

    public ChanceValue[] Values { get; private set; } = [];

    /// <summary>The times at which a job that takes an open chance may start: until the next chance, and within the shift.</summary>
    public Period Starts(int chance)
    {
        var (next, shift) = (Array.IndexOf(IsOpen, true, chance + 1), Candidate.Roster.ShiftOf(Times[chance], Candidate.Length)!.Value);
        return new Period(Times[chance], Math.Min(next < 0 ? End : Times[next], shift.End - Math.Max(0, Candidate.Length - 1)));
    }

    /// <summary>What it is expected to cost that the PM waits from one time to another, if there is a chance on every day after that.</summary>
    public double CostOfWaiting(long from, long to)
    {
        IEnumerable<double> Days(DateTimeOffset start, long end)
        {
            var days = (int)((end - start.ToUnixTimeSeconds()) / Period.Day) + 1;
            return Enumerable.Repeat(Candidate.RunningHours(start, Period.Date(end)) / days, days);
        }

        double[] before = [.. Days(Candidate.Now, from)], steps = [.. before, .. Days(Period.Date(from), to)];
        bool[] isOpen = [.. Enumerable.Range(1, steps.Length - 1).Select(chance => chance == before.Length)];
        var problem = new PmProblem(Chain(steps, _ => default), Candidate.Need.PmCost, isOpen, new StopPrice[isOpen.Length]);
        var value = problem.Values(new double[isOpen.Length], new double[problem.Size])[before.Length - 1];
        return value.Survival * Math.Max(0, value.Worth);
    }

    /// <summary>Works out <see cref="Values"/>, once the prices are settled.</summary>
    public void Evaluate(Span<double> scratch)
    {
        Values = Problem.Values(Prices, scratch);
        _firstWorth = First < 0 ? [] : Problem.WorthByState(First, scratch);
    }

    /// <summary>The lead of the threshold that holds at the first chance, at this price. Null for a PM that has no threshold, or no chance.</summary>
    public double? Lead(double price) => First < 0 ? null : Problem.Lead(_firstWorth, price);

    private IDeterioration Chain(double[] steps, Func<double, StopPrice> stop) => Candidate.Need.Wear is null
        ? new AgeChain(Candidate.Need, Candidate.DueIn, steps, stop)
        : new WearChain(Candidate.Need, Candidate.DueIn, steps, stop);
}
