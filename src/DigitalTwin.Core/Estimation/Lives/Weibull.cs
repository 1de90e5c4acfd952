using MathNet.Numerics;

namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>The hazard whose integral is H(t) = (t/scale)^shape. Under minimal repair, H is the expected number of failures.</summary>
internal sealed record Weibull(double Shape, double Scale)
{
    public double Mean => Scale * SpecialFunctions.Gamma(1 + (1 / Shape));

    public double CumulativeHazard(double age) => Math.Pow(age / Scale, Shape);

    /// <summary>The share that outlasts this age.</summary>
    public double Reliability(double age) => Math.Exp(-CumulativeHazard(age));

    /// <summary>The age by which this share has failed.</summary>
    public double Quantile(double share) => Scale * Math.Pow(-Math.Log(1 - share), 1 / Shape);
}

/// <summary>A configured hazard, worth <c>Strength</c> complete lives.</summary>
internal sealed record WeibullPrior(Weibull Hazard, double Strength);
