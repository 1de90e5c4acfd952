namespace DigitalTwin.Simulation.Backtests;

/// <summary>
/// One life's progress as hindsight shows it: without lone spikes, and straight between readings. It is for scoring, and the twin
/// never sees it.
/// </summary>
internal sealed class RecordedPath
{
    private readonly List<(double Time, double Progress)> _points;

    /// <param name="born">The unit's time at which the life began.</param>
    public RecordedPath(double born, IReadOnlyList<(double Time, double Progress)> readings, double limit)
    {
        // Of a reading and its two neighbours.
        double Median(int i)
        {
            var (before, after) = (readings[i - 1].Progress, readings[i + 1].Progress);
            return Math.Clamp(readings[i].Progress, Math.Min(before, after), Math.Max(before, after));
        }

        _points = [(born, 0), .. readings.Select((reading, i) => i == 0 || i == readings.Count - 1 ? reading : (reading.Time, Median(i)))];
        if (_points.FindIndex(point => point.Progress >= limit) is > 0 and var crossed)
        {
            var (before, after) = (_points[crossed - 1], _points[crossed]);
            FailedAt = double.Lerp(before.Time, after.Time, (limit - before.Progress) / (after.Progress - before.Progress));
        }
    }

    public double Born => _points[0].Time;

    public double End => _points[^1].Time;

    /// <summary>When the failure level was first reached; null if the record ends before that.</summary>
    public double? FailedAt { get; }

    /// <summary>At a time after the life's start, and no later than its end.</summary>
    public double ProgressAt(double time)
    {
        var next = ~_points.BinarySearch(
            (time, 0), Comparer<(double Time, double)>.Create((point, sought) => point.Time < sought.Time ? -1 : 1));
        var (before, after) = (_points[next - 1], _points[next]);
        return double.Lerp(before.Progress, after.Progress, (time - before.Time) / (after.Time - before.Time));
    }
}
