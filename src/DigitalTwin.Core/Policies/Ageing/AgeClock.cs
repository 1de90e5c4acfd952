using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>The running time of a machine or a component since its last maintenance, and the log that its failures go to.</summary>
internal sealed class AgeClock
{
    /// <summary>A point's X is the running time from new to the last PM, and its Y the running time since.</summary>
    public FailureLog Log { get; set; } = new();

    /// <summary>What the log held at the first renewal. Its ages are counted from the twin's start, when the real one may have been anything.</summary>
    public FailureLog FirstLife { get; set; } = new();

    /// <summary>The running time from new to the last PM. It stays 0 where a PM renews, and is above 0 after any other.</summary>
    public double Before { get; set; }

    public double Run { get; set; }

    /// <summary>Failures reported without a meter reading. They are placed halfway to the next running time that arrives.</summary>
    public int Unplaced { get; set; }

    public long FailureCount { get; set; }

    /// <summary>False until a renewal is reported. The age is then counted from the twin's start.</summary>
    public bool IsKnown { get; set; }

    /// <returns>The factor by which the log discounted its older evidence.</returns>
    public double Advance(double ran)
    {
        var factor = ran > 0 ? Place(Run + ran / 2) : 1;
        Run += ran;
        return factor;
    }

    /// <inheritdoc cref="Advance"/>
    public double Fail(bool isTimed)
    {
        (FailureCount, Unplaced) = (FailureCount + 1, Unplaced + 1);
        return isTimed ? Place(Run) : 1;
    }

    /// <inheritdoc cref="Advance"/>
    public double Maintain(bool renews)
    {
        var factor = Place(Run);
        Log.AddStretch(new AgePoint(Before, Run));
        (Before, Run) = (renews ? 0 : Math.Max(Before + Run, double.Epsilon), 0);
        if (renews && !IsKnown)
        {
            (FirstLife, Log, IsKnown) = (Log, new FailureLog(), true);
        }

        return factor;
    }

    /// <summary>The history up to the first renewal, and that since. The stretch that is still running is in it, with its failures.</summary>
    public (FailureLog First, FailureLog Later) History()
    {
        var present = Log.Copy();
        if (Run > 0)
        {
            present.Stretches.Points.Add(new AgePoint(Before, Run));
            present.Failures.Points.AddRange(Unplaced > 0 ? [new AgePoint(Before, Run, Unplaced)] : []);
        }

        return IsKnown ? (FirstLife, present) : (present, new FailureLog());
    }

    private double Place(double run)
    {
        var age = new AgePoint(Before, run, Unplaced);
        Unplaced = 0;
        return Log.AddFailure(age);
    }
}
