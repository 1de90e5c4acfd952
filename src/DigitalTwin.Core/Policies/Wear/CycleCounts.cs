using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>How often each thing that costs money happens, or for how much running time. Cost and duration are linear in these.</summary>
/// <param name="Intervals">Runs from one inspection to the next.</param>
/// <param name="WornTime">Running time past the failure level.</param>
/// <param name="ShiftedTime">Running time out of control.</param>
/// <param name="ShiftedAndWornTime">Running time with both faults, which is part of each of the two before.</param>
internal readonly record struct CycleCounts(
    double Intervals = 0,
    double Preventives = 0,
    double Failures = 0,
    double WornTime = 0,
    double ShiftedTime = 0,
    double ShiftedAndWornTime = 0,
    double FalseAlarms = 0,
    double Adjustments = 0)
{
    /// <summary>The value of a linear function for one of each count.</summary>
    public static CycleCounts Coefficients(Func<CycleCounts, double> linear) => new(
        linear(new(Intervals: 1)),
        linear(new(Preventives: 1)),
        linear(new(Failures: 1)),
        linear(new(WornTime: 1)),
        linear(new(ShiftedTime: 1)),
        linear(new(ShiftedAndWornTime: 1)),
        linear(new(FalseAlarms: 1)),
        linear(new(Adjustments: 1)));

    public CycleCounts Plus(in CycleCounts other, double times = 1) =>
        Unsafe.BitCast<Vector512<double>, CycleCounts>(AsVector() + times * other.AsVector());

    public double Dot(in CycleCounts other) => Vector512.Dot(AsVector(), other.AsVector());

    /// <summary>The eight counts fill a vector exactly; the cast throws if a ninth is ever added.</summary>
    private Vector512<double> AsVector() => Unsafe.BitCast<CycleCounts, Vector512<double>>(this);
}
