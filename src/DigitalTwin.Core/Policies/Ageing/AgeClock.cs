using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>The running time of a machine or a component since its last maintenance, and the log that its failures go to.</summary>
internal sealed class AgeClock
{
    /// <summary>A point's X is the running time from new to the last PM, and its Y the running time since.</summary>
    public FailureLog Log { get; set; } = new();

    /// <summary>The running time from new to the last PM. It stays 0 where a PM renews.</summary>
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
        Before = renews ? 0 : Before + Run;
        Run = 0;
        IsKnown |= renews;
        return factor;
    }

    /// <summary>With the one that is still running.</summary>
    public List<AgePoint> Stretches() => Run > 0 ? [.. Log.Stretches.Points, new AgePoint(Before, Run)] : Log.Stretches.Points;

    /// <summary>With those not yet placed, at the present age.</summary>
    public List<AgePoint> Failures() =>
        Run > 0 && Unplaced > 0 ? [.. Log.Failures.Points, new AgePoint(Before, Run, Unplaced)] : Log.Failures.Points;

    private double Place(double run)
    {
        var age = new AgePoint(Before, run, Unplaced);
        Unplaced = 0;
        return Log.AddFailure(age);
    }
}
