using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace DigitalTwin.Core.Numerics;

/// <summary>Seeded normal and gamma variates for forecasts that are made hundreds of times a second. Math.NET's take a logarithm or two for each.</summary>
internal sealed class QuickDraws(int seed)
{
    private const int Quantiles = 4096;

    private static readonly double[] NormalQuantiles = [.. Enumerable.Range(0, Quantiles).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Quantiles))];

    public Random Source { get; } = new Xoshiro256StarStar(seed, threadSafe: false);

    /// <summary>One of 4,096 equally likely quantiles.</summary>
    public double StandardNormal() => NormalQuantiles[(int)(Source.NextDouble() * Quantiles)];

    /// <summary>Of unit scale (Marsaglia and Tsang, "A simple method for generating gamma variables").</summary>
    public double Gamma(double shape)
    {
        var d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var (x, u) = (StandardNormal(), Source.NextDouble());
            var v = (1 + c * x) * (1 + c * x) * (1 + c * x);
            if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 + d * (1 - v + Math.Log(v))))
            {
                return shape < 1 ? d * v * Math.Pow(1 - Source.NextDouble(), 1 / shape) : d * v;
            }
        }
    }
}
