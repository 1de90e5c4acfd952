namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>The readings of one tool, part or specimen in a history, at its own running times and in any order.</summary>
internal sealed record WearUnit(string Name, IReadOnlyList<TimedReading> Readings)
{
    /// <summary>Squares and cubes of larger numbers overflow.</summary>
    public const double Largest = 1e30;

    public static WearUnit Of(string name, IEnumerable<double> times, IEnumerable<double> values)
    {
        List<TimedReading> readings = [.. times.Zip(values, (time, value) => new TimedReading(time, value))];
        return readings.FindIndex(reading => !(Math.Max(Math.Abs(reading.Time), Math.Abs(reading.Value)) < Largest)) is >= 0 and var index
            ? throw new InputException($"Unit {name} reads {readings[index].Value.Show()} at time {readings[index].Time.Show()}, which is too large to be a measurement. Remove that row.")
            : new WearUnit(name, readings);
    }

    /// <summary>The readings by time, with those at one time averaged.</summary>
    public WearPoint[] Points() =>
        [.. Readings.GroupBy(reading => reading.Time).OrderBy(tie => tie.Key).Select(tie => new WearPoint(tie.Key, tie.Select(reading => reading.Value).Order().Average(), tie.Count()))];

    /// <summary>How many standard errors the units' readings lean towards rising; negative where they fall.</summary>
    public static double Trend(IEnumerable<WearUnit> units)
    {
        // Signs of changes over a few readings: proof against noise, spikes and the drops of tool changes.
        double votes = 0, voters = 1;
        foreach (var points in units.Select(unit => unit.Points()))
        {
            var lag = Math.Max(1, points.Length / 12);
            votes += points.Zip(points.Skip(lag), (before, after) => Math.Sign(after.Value - before.Value)).Sum();
            voters += points.Length - lag;
        }

        return votes / Math.Sqrt(voters);
    }
}
