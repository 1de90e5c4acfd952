using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <summary>The readings of one tool, part or specimen in a history, at its own running times and in any order.</summary>
internal sealed record WearUnit(string Name, IReadOnlyList<TimedReading> Readings)
{
    /// <summary>Squares and cubes of larger numbers overflow.</summary>
    public const double Largest = 1e30;

    /// <summary>In order of time, and empty when the history names no conditions.</summary>
    public IReadOnlyList<TimedConditions> Conditions { get; init; } = [];

    public static WearUnit Of(string name, IEnumerable<double> times, IEnumerable<double> values)
    {
        List<TimedReading> readings = [.. times.Zip(values, (time, value) => new TimedReading(time, value))];
        foreach (var (time, value) in readings)
        {
            if (!(Math.Max(Math.Abs(time), Math.Abs(value)) < Largest))
            {
                throw new InputException(
                    $"Unit {name} reads {value.Show()} at time {time.Show()}, which is too large to be a measurement. Remove that row.");
            }
        }

        return new WearUnit(name, readings);
    }

    /// <summary>The readings by time, with those at one time averaged.</summary>
    public WearPoint[] Points() =>
    [
        .. Readings.GroupBy(reading => reading.Time, reading => reading.Value)
            .OrderBy(tie => tie.Key)
            .Select(tie => new WearPoint(tie.Key, tie.Order().Average(), tie.Count())),
    ];
}
