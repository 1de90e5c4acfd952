using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Worker.Commands.Fit;

/// <summary>The age by which a percentage of parts has failed.</summary>
/// <param name="Interval">From the profile likelihood.</param>
/// <param name="WaldInterval">From the Fisher matrix, for comparison with other programs.</param>
/// <param name="AtLeast">In place of all those, where nothing has failed and the shape is given.</param>
internal sealed record BLife(double Percent, double? Life, Interval? Interval = null, Interval? WaldInterval = null, double? AtLeast = null)
{
    /// <summary>Null where the data say nothing of it.</summary>
    public static BLife? Of(HazardEstimate estimate, double percent)
    {
        var share = percent / 100;
        if (estimate.Fit is not { } fit)
        {
            return estimate.AtLeast is { } least ? new BLife(percent, null, AtLeast: least.Quantile(share)) : null;
        }

        var (life, interval, wald) = (fit.Hazard.Quantile(share), fit.QuantileInterval(share), fit.QuantileWaldInterval(share));
        return interval is not null ? new BLife(percent, life, interval, fit.Reaches(wald.Lower) && fit.Reaches(wald.Upper) ? wald : null)
            : fit.Reaches(life) && fit.Reaches(fit.Hazard.Scale) ? new BLife(percent, life)
            : null;
    }
}

/// <summary>The share of parts that outlasts an age.</summary>
/// <param name="AtLeast">In place of the others, where nothing has failed and the shape is given.</param>
internal sealed record ReliabilityAt(double Age, double? Reliability, Interval? Interval = null, double? AtLeast = null)
{
    public static ReliabilityAt? Of(HazardEstimate estimate, double age) =>
        estimate.Fit is { } fit ? new ReliabilityAt(age, fit.Hazard.Reliability(age), fit.ReliabilityInterval(age))
        : estimate.AtLeast is { } least ? new ReliabilityAt(age, null, AtLeast: least.Reliability(age))
        : null;
}
