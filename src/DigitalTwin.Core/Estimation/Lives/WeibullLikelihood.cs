using MathNet.Numerics;

namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>
/// The log-likelihood of censored and truncated lives, written with ln H(t) = level + shape·x and x = ln(t/oldest age),
/// so that nothing depends on the unit of time. Every life adds H(entry) - H(lower). A failure at a known age adds the
/// log hazard there, and one within an interval adds ln(1 - exp(H(lower) - H(upper))).
/// </summary>
/// <remarks>
/// A prior adds the expected log-likelihood of lives drawn from it. Alone, that peaks exactly at the prior, and it
/// carries the same information as that many real lives.
/// </remarks>
internal sealed class WeibullLikelihood
{
    private readonly List<(double X, double Weight)> exposures;
    private readonly Dictionary<(double Lower, double Upper), double> intervals = [];
    private readonly WeibullPrior? prior;
    private readonly double logOldest;
    private readonly double exactFailures;
    private readonly double sumOfFailureX;
    private readonly double lastExposedX = double.NegativeInfinity;

    public WeibullLikelihood(IReadOnlyList<Life> lives, WeibullPrior? prior = null)
    {
        this.prior = prior = prior?.Strength > 0 ? prior : null;
        exposures = new(lives.Count);
        OldestAge = lives.Aggregate(prior?.Hazard.Scale ?? 0, (oldest, life) => life.Count > 0 ? Math.Max(oldest, life.LastAge) : oldest);
        logOldest = Math.Log(OldestAge);
        foreach (var life in lives)
        {
            if (!(life.Entry >= 0 && life.Lower >= life.Entry && life.Upper >= life.Lower && life.Upper > 0 && life.Count >= 0 && double.IsFinite(life.Lower + life.Count)))
            {
                throw new ArgumentException($"Impossible life: {life}.", nameof(lives));
            }

            if (life.Count == 0)
            {
                continue;
            }

            var x = X(life.Lower);
            if (life.Lower > life.Entry)
            {
                exposures.Add((x, life.Count));
                lastExposedX = Math.Max(lastExposedX, x);
                if (life.Entry > 0)
                {
                    exposures.Add((X(life.Entry), -life.Count));
                }
            }

            if (life.IsExact)
            {
                (exactFailures, sumOfFailureX) = (exactFailures + life.Count, sumOfFailureX + (life.Count * x));
            }
            else if (life.HasFailed)
            {
                // Parts inspected on one schedule share their intervals.
                var interval = (x, X(life.Upper));
                intervals[interval] = intervals.GetValueOrDefault(interval) + life.Count;
            }
        }

        if (prior is not null)
        {
            // E ln T = ln scale - γ/shape.
            exactFailures += prior.Strength;
            sumOfFailureX += prior.Strength * (X(prior.Hazard.Scale) - (Constants.EulerMascheroni / prior.Hazard.Shape));
        }

        Failures = exactFailures + intervals.Values.Sum();
    }

    public double OldestAge { get; }

    /// <summary>Counting the prior's.</summary>
    public double Failures { get; }

    /// <summary>Whether anything is known to have run for a while without failing.</summary>
    public bool HasExposure => exposures.Count > 0 || prior is not null;

    public double X(double age) => Math.Log(age) - logOldest;

    public double Age(double x) => Math.Exp(x + logOldest);

    public LikelihoodPoint At(double level, double shape) => At(level, shape, Expose(shape));

    /// <summary>The best level for this shape. Without intervals it is where expected failures equal those seen.</summary>
    public LikelihoodPoint Profile(double shape)
    {
        var exposure = Expose(shape);
        var level = Math.Log(Failures / exposure.Sum) - exposure.LogFactor;
        if (intervals.Count > 0)
        {
            level = Ascent.Climb(trial => At(trial, shape, exposure).AlongLevel, level, double.MinValue, double.MaxValue);
        }

        return At(level, shape, exposure);
    }

    /// <summary>Exact near 0, where subtracting loses digits and MathNet's series stops after eight.</summary>
    private static double ExpMinusOne(double x) => Math.Abs(x) < 0.01 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

    private LikelihoodPoint At(double level, double shape, Exposure exposure)
    {
        var factor = Math.Exp(level + exposure.LogFactor);
        var (expected, first, second) = (factor * exposure.Sum, factor * exposure.First, factor * exposure.Second);
        var value = (exactFailures * (Math.Log(shape) + level - logOldest)) + ((shape - 1) * sumOfFailureX) - expected;
        var (byLevel, byShape) = (exactFailures - expected, (exactFailures / shape) + sumOfFailureX - first);
        var (byLevel2, byBoth, byShape2) = (-expected, -first, (-exactFailures / (shape * shape)) - second);
        foreach (var ((lower, upper), count) in intervals)
        {
            // The gap H(upper) - H(lower) is kept as a logarithm, since it underflows for an early failure at a high shape.
            var width = -ExpMinusOne(shape * (lower - upper));
            var logGap = level + (shape * upper) + Math.Log(width);
            var gap = Math.Exp(logGap);
            if (gap > 50)
            {
                continue; // Failure in the interval is certain, to the last digit.
            }

            // First ln(1 - exp(-gap)) is differentiated by ln gap, then ln gap by shape.
            var slope = gap < 1e-15 ? 1 : gap / ExpMinusOne(gap);
            var bend = slope * (1 - gap - slope);
            var pull = width < 1 ? (upper - lower) * (1 - width) / width : 0;
            var (gapSlope, gapBend) = (upper + pull, width < 1 ? -pull * (upper - lower) / width : 0);
            value += count * (logGap - Math.Log(slope) - gap);
            byLevel += count * slope;
            byShape += count * slope * gapSlope;
            byLevel2 += count * bend;
            byBoth += count * bend * gapSlope;
            byShape2 += count * ((slope * gapBend) + (bend * gapSlope * gapSlope));
        }

        return new LikelihoodPoint(level, shape, value, byLevel, byShape, byLevel2, byBoth, byShape2);
    }

    private Exposure Expose(double shape)
    {
        // For lives drawn from the prior, E exp(shape·x) = exp(shape·x₀)·Γ(1 + shape/shape₀).
        var priorLog = prior is null ? double.NegativeInfinity : (shape * X(prior.Hazard.Scale)) + SpecialFunctions.GammaLn(1 + (shape / prior.Hazard.Shape));
        var logFactor = Math.Max(shape * lastExposedX, priorLog);
        double sum = 0, first = 0, second = 0;
        foreach (var (x, weight) in exposures)
        {
            var term = weight * Math.Exp((shape * x) - logFactor);
            (sum, first, second) = (sum + term, first + (term * x), second + (term * x * x));
        }

        if (prior is { Hazard: var hazard })
        {
            const double Step = 1e-4;
            var argument = 1 + (shape / hazard.Shape);
            var trigamma = (SpecialFunctions.DiGamma(argument + Step) - SpecialFunctions.DiGamma(argument - Step)) / (2 * Step);
            var meanX = X(hazard.Scale) + (SpecialFunctions.DiGamma(argument) / hazard.Shape);
            var term = prior.Strength * Math.Exp(priorLog - logFactor);
            (sum, first, second) = (sum + term, first + (term * meanX), second + (term * ((meanX * meanX) + (trigamma / (hazard.Shape * hazard.Shape)))));
        }

        return new Exposure(logFactor, sum, first, second);
    }

    /// <summary>Σ weight·exp(shape·x) and its two derivatives by shape, with the largest term factored out against overflow.</summary>
    private readonly record struct Exposure(double LogFactor, double Sum, double First, double Second);
}
