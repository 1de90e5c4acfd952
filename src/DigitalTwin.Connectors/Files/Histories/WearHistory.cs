using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>One unit's readings, at least one, in order of time. Readings at the same time are all kept.</summary>
/// <param name="Times">As in the file; where it has dates, the time since the unit's first reading.</param>
/// <param name="Conditions">One for each distinct time, or none where no condition was asked for.</param>
internal sealed record WearSeries(string Name, double[] Times, double[] Values, IReadOnlyList<TimedConditions> Conditions);

/// <summary>The units of a wear file, at least one, in order of name.</summary>
internal sealed record WearHistory(IReadOnlyList<WearSeries> Units, HistorySource Source)
{
    /// <param name="stride">Keeps one reading in so many, and each unit's first and last.</param>
    public List<WearUnit> ToWearUnits(int stride = 1)
    {
        IEnumerable<double> Kept(double[] all) => stride == 1 ? all : all.Where((_, index) => index % stride == 0 || index == all.Length - 1);
        return [.. Units.Select(series => WearUnit.Of(series.Name, Kept(series.Times), Kept(series.Values)) with { Conditions = series.Conditions })];
    }
}
