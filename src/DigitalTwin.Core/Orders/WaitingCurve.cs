using DigitalTwin.Core.Policies;
using MathNet.Numerics.Interpolation;

namespace DigitalTwin.Core.Orders;

/// <summary>What putting off a machine's due maintenance costs, as of its latest advice, in a form that can be stored and read at any time.</summary>
/// <param name="Times">Running times by which it is put off, from 0 up, in the machine's time unit.</param>
internal sealed record WaitingCurve(double[] Times, double[] Costs, double[] Risks)
{
    /// <summary>The delays double from seven minutes to a year of running. A tool that lasts an hour and a gearbox both find their range there.</summary>
    private const double ShortestHours = 1.0 / 8;
    private const int Delays = 17;

    public static WaitingCurve Of(IPmOutlook outlook, TimeUnit unit)
    {
        var times = Enumerable.Range(0, Delays).Select(step => Math.ScaleB(ShortestHours, step) / unit.Hours());
        var points = times.Select(time => (Time: time, Delay: outlook.Postponed(time)))
            .TakeWhile(point => double.IsFinite(point.Delay.Cost + point.Delay.FailureRisk)).Prepend(default).ToList();
        return new([.. points.Select(each => each.Time)], [.. points.Select(each => each.Delay.Cost)], [.. points.Select(each => each.Delay.FailureRisk)]);
    }

    /// <summary>Null beyond the longest delay that was priced.</summary>
    public Postponement? At(double time) => Times.Length < 3 || time > Times[^1] ? null : new(Between(Costs, time), Math.Clamp(Between(Risks, time), 0, 1));

    /// <summary>The delay that carries this risk, or else the longest.</summary>
    public double TimeOfRisk(double risk) => Array.FindIndex(Risks, each => each >= risk) is > 0 and var above
        ? double.Lerp(Times[above - 1], Times[above], (risk - Risks[above - 1]) / (Risks[above] - Risks[above - 1]))
        : Times[^1];

    /// <summary>It never overshoots its points (Fritsch and Carlson, "Monotone piecewise cubic interpolation").</summary>
    private double Between(double[] values, double time) => CubicSpline.InterpolatePchipSorted(Times, values).Interpolate(time);
}
