namespace DigitalTwin.Core.Estimation;

/// <summary>A forecast's median and its 10 to 90% band.</summary>
internal sealed record Quantiles(double P10, double P50, double P90)
{
    /// <summary>The quantile loss of an outcome, summed over the three.</summary>
    public double Loss(double outcome)
    {
        double Pinball(double quantile, double level) => (outcome - quantile) * (outcome >= quantile ? level : level - 1);
        return Pinball(P10, 0.1) + Pinball(P50, 0.5) + Pinball(P90, 0.9);
    }
}
