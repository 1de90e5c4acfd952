using DigitalTwin.Core.Calendars;

namespace DigitalTwin.Simulation.Plants;

/// <summary>
/// A cost an hour that no practice can beat. Let a crew's hours be kept to only on average, and charge a price for those of each shift of the week: each
/// machine's least cost at the prices, less the price of all the hours, is a bound whatever the prices are (Whittle, "Restless bandits", 1988). The
/// prices are raised by subgradient steps. A line's stop is shared by all its machines, which is the least that it can cost each.
/// </summary>
internal static class PlantBound
{
    private const double WeekHours = 7 * 24;

    /// <summary>The steps of the prices, and the weeks of iteration at the last of them. More of either moves the bound by under 0.1%.</summary>
    private const int Steps = 150;
    private const int LastWeeks = 40;

    /// <summary>The first step, as a share of what PMs cost by the hour, for a demand of twice the hours. Later ones shrink as one over its root.</summary>
    private const double FirstStep = 0.3;

    /// <summary>More inspections in a week would take minutes to solve.</summary>
    private const int MostInspections = 200;

    /// <summary>Whether its weeks are all alike. Any other machine counts with what it would cost if a crew were always at hand.</summary>
    public static bool IsPriced(PlantMember member) =>
        member is { Options: { Production.MakesLots: false, Inspection.MaxInterval: null, RunningCalendar: null, AssignedCrew: not null } }
        && WeekHours / (member.Plan.LotSize * member.UnitHours) is >= 1 and <= MostInspections and var count && Math.Abs(count - Math.Round(count)) < 1e-9
        && member.Options is not Core.Policies.WearThreshold.WearThresholdOptions { ProcessControl: not null };

    /// <param name="start">Of a week, at which all machines are inspected.</param>
    public static double Of(IReadOnlyList<PlantMember> members, DateTimeOffset start, int weeks, CancellationToken cancellation)
    {
        var onLine = members.CountBy(member => member.Options.AssignedLine?.Name ?? "").ToDictionary();
        double StopShare(PlantMember member) => member.StopCost / onLine[member.Options.AssignedLine?.Name ?? ""];
        double OpenShare(PlantMember member) => member.Calendar.HoursBetween(start, start.AddHours(weeks * WeekHours)) / (weeks * WeekHours);
        var unpriced = members.Where(member => !IsPriced(member)).Sum(member => member.LeastCostRate / member.UnitHours * OpenShare(member));
        return unpriced + members.Where(IsPriced).GroupBy(member => member.Options.AssignedCrew!)
            .Sum(crew => OfCrew(crew.Key, [.. crew], StopShare, FullestWeek(crew.Key, start, weeks), cancellation));
    }

    /// <summary>Closed days can only add to the cost.</summary>
    private static DateTimeOffset FullestWeek(Crew crew, DateTimeOffset start, int weeks) =>
        Enumerable.Range(0, weeks).Select(week => start.AddHours(week * WeekHours)).MaxBy(from => crew.Calendar.HoursBetween(from, from.AddHours(WeekHours)));

    private static double OfCrew(
        Crew crew, List<PlantMember> members, Func<PlantMember, double> stopShare, DateTimeOffset start, CancellationToken cancellation)
    {
        var shifts = crew.Calendar.Shifts(start, start.AddHours(WeekHours)).ToList();
        var machines = members.ConvertAll(member =>
        {
            var interval = member.Plan.LotSize * member.UnitHours;
            int[] Usable(DateTimeOffset from) =>
                [.. shifts.Index().Where(each => CanStart(each.Item, from, from.AddHours(interval))).Select(each => each.Index)];
            bool CanStart(Shift shift, DateTimeOffset from, DateTimeOffset to) => shift.Start < to && shift.End > from
                && (shift.End == start.AddHours(WeekHours) || (shift.Start > from ? shift.Start : from) + member.Duration <= shift.End);
            int[][] usable = [.. Enumerable.Range(0, (int)Math.Round(WeekHours / interval)).Select(index => Usable(start.AddHours(index * interval)))];
            return (Problem: new WeeklyMachine(member, usable.Length, stopShare(member)), Usable: usable, Hours: member.Duration.TotalHours);
        });

        var prices = new double[shifts.Count];
        double[] PricesOf(int[][] usable, double hours) =>
            Array.ConvertAll(usable, own => own.Length == 0 ? double.PositiveInfinity : hours * own.Min(shift => prices[shift]));
        var scale = FirstStep * members.Sum(member => member.Options.Maintenance.Preventive.Cost) / machines.Sum(machine => machine.Hours);
        for (var step = 1; step <= Steps && double.IsFinite(scale); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var asked = new double[shifts.Count];
            foreach (var (problem, usable, hours) in machines)
            {
                problem.Improve(PricesOf(usable, hours));
                foreach (var (own, demand) in usable.Zip(problem.Demand()).Where(each => each.First.Length > 0))
                {
                    asked[own.MinBy(shift => prices[shift])] += hours * demand;
                }
            }

            prices = [.. prices.Select((price, shift) =>
                Math.Max(0, price + (scale + FirstStep * price) / Math.Sqrt(step) * Math.Min(1, asked[shift] / (crew.Size * shifts[shift].Hours) - 1)))];
        }

        var costs = machines.Sum(each => Enumerable.Range(0, LastWeeks).Max(_ => each.Problem.Improve(PricesOf(each.Usable, each.Hours))));
        return (costs - shifts.Zip(prices, (shift, price) => price * crew.Size * shift.Hours).Sum()) / WeekHours;
    }
}
