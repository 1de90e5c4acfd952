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

    public CycleCounts Plus(in CycleCounts other, double times = 1) => new(
        Intervals + times * other.Intervals,
        Preventives + times * other.Preventives,
        Failures + times * other.Failures,
        WornTime + times * other.WornTime,
        ShiftedTime + times * other.ShiftedTime,
        ShiftedAndWornTime + times * other.ShiftedAndWornTime,
        FalseAlarms + times * other.FalseAlarms,
        Adjustments + times * other.Adjustments);

    public double Dot(in CycleCounts other) =>
        Intervals * other.Intervals + Preventives * other.Preventives + Failures * other.Failures + WornTime * other.WornTime
        + ShiftedTime * other.ShiftedTime + ShiftedAndWornTime * other.ShiftedAndWornTime
        + FalseAlarms * other.FalseAlarms + Adjustments * other.Adjustments;
}
