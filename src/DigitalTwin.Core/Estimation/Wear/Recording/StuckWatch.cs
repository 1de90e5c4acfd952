namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Notices a value that stays the same for longer than rounding or slow wear can explain. Idle time does not count.</summary>
internal sealed class StuckWatch
{
    public double? Value { get; set; }

    /// <summary>The running time at which the value first showed.</summary>
    public double Since { get; set; }

    public int Repeats { get; set; }

    /// <summary>The most repeats that ended of their own accord.</summary>
    public int LongestRun { get; set; }

    /// <summary>The smallest change ever seen: at least the sensor's resolution or dead band.</summary>
    public double? Step { get; set; }

    public bool IsStuck { get; set; }

    public bool Judge(double runningTime, double reading, bool hasRun, in Expectation expected)
    {
        if (reading != Value)
        {
            Step = Value is { } last ? Math.Min(Step ?? double.MaxValue, Math.Abs(reading - last)) : null;
            LongestRun = IsStuck ? LongestRun : Math.Max(LongestRun, Repeats);
            (Value, Since, Repeats, IsStuck) = (reading, runningTime, 0, false);
        }
        else if (hasRun && !IsStuck)
        {
            Repeats++;
            var wasLively = expected.Meter.Count - Repeats >= 100 && expected.Noise > 3 * Step && Repeats >= 30 * (LongestRun + 1);
            IsStuck = wasLively || Repeats >= 4 + 2 * LongestRun && expected.MustHaveWorn(2 * Step ?? 0.05 * expected.Distance, runningTime - Since);
        }

        return IsStuck;
    }
}
