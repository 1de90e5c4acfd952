namespace DigitalTwin.Core.Twins;

/// <summary>Turns a device's running counter, which may wrap, reset or dip, into increments.</summary>
internal sealed class Counter
{
    /// <summary>A fall of up to this share is a dip, not a reset.</summary>
    private const double DipShare = 0.1;

    /// <summary>A move of this many usual steps is not ordinary counting.</summary>
    private const double Leap = 20;

    /// <summary>A rise of this many usual steps counts only if the next value bears it out.</summary>
    private const double SuspectLeap = 10_000;

    /// <summary>The highest value since the last reset. Counting resumes above it after a dip.</summary>
    public double? Level { get; set; }

    /// <summary>The largest recent increment.</summary>
    public double Step { get; set; }

    /// <summary>The level before a fall, kept for one reading in case the fall was a glitch.</summary>
    public double? BeforeFall { get; set; }

    public bool IsLeapPending { get; set; }

    /// <summary>How much was counted since the last value. The first value only sets the level.</summary>
    public double Advance(double value, double? wrapAt = null)
    {
        var beforeFall = BeforeFall;
        BeforeFall = null;
        if (Level is not { } level)
        {
            Level = value;
            return 0;
        }

        IsLeapPending = !IsLeapPending && Step > 0 && value - (beforeFall ?? level) > SuspectLeap * Step;
        if (IsLeapPending)
        {
            return 0;
        }

        if (value < level)
        {
            return Fall(level, value, wrapAt);
        }

        // A device that is starting up may show 0 for a while and then its old total.
        var increment = value >= beforeFall && value - level > Leap * Step ? value - beforeFall.Value : value - level;
        BeforeFall = value == level ? beforeFall : null;
        Level = value;
        Step = increment > 0 ? Math.Max(increment, 0.9 * Step) : Step;
        return increment;
    }

    private double Fall(double level, double value, double? wrapAt)
    {
        if (wrapAt is { } top && level < top && top - level + value <= Math.Clamp(Leap * Step, DipShare * top, top / 2))
        {
            Level = value;
            return top - level + value;
        }

        if (level - value <= DipShare * level && (Step == 0 || level - value <= Leap * Step))
        {
            return 0;
        }

        // Near zero, the device restarted and has counted this much since. Elsewhere, someone set it.
        (Level, BeforeFall) = (value, level);
        return value <= level / 2 ? value : 0;
    }
}
