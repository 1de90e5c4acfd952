namespace DigitalTwin.Core.Estimation.Wear;

internal readonly record struct TimedReading(double Time, double Value);

/// <summary>Readings far from what was expected, held until later ones show whether the wear or only the sensor moved.</summary>
/// <param name="Needed">How many in a row settle it: two inspections, but more of a very noisy sensor, or of a stream, where a fault spans several.</param>
internal sealed record Suspicion(bool IsFall, int Needed, List<TimedReading> Readings)
{
    public static Suspicion? Of(TimedReading reading, double progress, double elapsed, in Expectation expected)
    {
        var isFall = expected.IsFall(progress, elapsed);
        if (!isFall && !expected.IsLeap(progress, elapsed))
        {
            return null;
        }

        var isStream = expected.Process is not null && expected.Meter.Count >= 100 && expected.Gain(elapsed) < 0.002 * expected.Distance;
        return new Suspicion(isFall, isStream ? 5 : isFall && expected.Noise > 0.04 * expected.Distance && expected.Gain(elapsed) < 0.05 * expected.Distance ? 4 : 2, [reading]);
    }

    /// <summary>Whether a further reading follows on from the held ones rather than from the level before them.</summary>
    public bool IsBorneOutBy(WearPrior prior, TimedReading reading, double elapsed, in Expectation expected)
    {
        var (held, progress) = (prior.ProgressAt(Readings[^1].Value), prior.ProgressAt(reading.Value));
        return IsFall
            ? progress < (held + expected.GainFrom(held, reading.Time - Readings[^1].Time) + expected.Level + expected.Gain(elapsed)) / 2
                && (held > expected.Start - 0.4 * expected.Distance || progress < (held + expected.Level) / 2)
            : progress >= held - Math.Max(4 * expected.Noise, (held - expected.Level) / 10);
    }
}
