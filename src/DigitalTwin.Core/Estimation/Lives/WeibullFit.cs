using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>The most likely Weibull hazard, and how sure it is. Intervals are worked out only when asked for.</summary>
/// <remarks>Maximum likelihood with profile-likelihood intervals: Meeker and Escobar, "Statistical Methods for Reliability Data".</remarks>
internal sealed class WeibullFit
{
    // The search for a limit starts 10% from the estimate, and ends with more digits than are printed.
    private const double FirstStep = 0.1;
    private const double Accuracy = 1e-7;

    /// <summary>Where the search starts without a prior: a mild wear-out.</summary>
    private const double FirstShape = 1.5;

    /// <summary>A log shape this near a bound of the search has run into it.</summary>
    private const double AtBound = 1e-6;

    /// <summary>With less, the log of the shape has a standard error above 100, which is no estimate.</summary>
    private const double LeastCurvature = 1e-4;

    /// <summary>Stands in for a deviance that overflows, so that the root search has a number to work with.</summary>
    private const double MostDeviance = 1e6;

    // A limit a million times the oldest age, or an estimate at the square of that, says nothing and is not given.
    private static readonly double LogReach = Math.Log(1e6);

    /// <summary>A cumulative hazard whose logarithm is beyond this makes failure certain, or impossible, to every digit.</summary>
    private const double MostLogHazard = 700;

    // Far outside the shapes of real parts, so that a search which ends at either has found no peak.
    private static readonly double LeastLogShape = Math.Log(0.01);
    private static readonly double MostLogShape = Math.Log(2000);

    private readonly WeibullLikelihood _likelihood;
    private readonly LikelihoodPoint _peak;

    private WeibullFit(WeibullLikelihood likelihood, LikelihoodPoint peak, bool isShapeFixed = false)
    {
        (_likelihood, _peak, IsShapeFixed) = (likelihood, peak, isShapeFixed);
        Hazard = new Weibull(_peak.Shape, _likelihood.Age(-_peak.Level / _peak.Shape));
    }

    public Weibull Hazard { get; }

    /// <summary>With a prior, this includes the prior's term.</summary>
    public double LogLikelihood => _peak.Value;

    public bool IsShapeFixed { get; }

    public double LogShapeVariance => IsShapeFixed ? 0 : -1 / _peak.AlongProfile.Curvature;

    /// <summary>
    /// Null where the likelihood has no peak, as with no failures or all at one age. A prior gives it one, unless
    /// a mass of contrary data pushes that out of reach.
    /// </summary>
    public static WeibullFit? Of(IReadOnlyList<Life> lives, WeibullPrior? prior = null) =>
        AtAnyScale(lives, prior) is { } fit && fit.Reaches(fit.Hazard.Scale) ? fit : null;

    /// <summary>A few early failures among many survivors fix the shape well, though the scale is then too far off to mean anything.</summary>
    public static WeibullFit? AtAnyScale(IReadOnlyList<Life> lives, WeibullPrior? prior = null)
    {
        var likelihood = new WeibullLikelihood(lives, prior);
        if (likelihood.Failures == 0 || !likelihood.HasExposure)
        {
            return null;
        }

        var logShape = BestLogShape(trial => likelihood.Profile(Math.Exp(trial)).AlongProfile, prior?.Hazard.Shape ?? FirstShape);
        var peak = likelihood.Profile(Math.Exp(logShape));

        // A ridge, or a climb that flattens out towards an infinite shape, has next to no curvature.
        var isInside = logShape > LeastLogShape + AtBound && logShape < MostLogShape - AtBound;
        var isPeak = isInside && peak.AlongProfile.Curvature < -LeastCurvature && double.IsFinite(peak.Value);
        return isPeak && new WeibullFit(likelihood, peak) is { Hazard.Scale: > 0 and < double.PositiveInfinity } fit ? fit : null;
    }

    /// <summary>The best scale for a shape that is known from experience, which one failure is enough for.</summary>
    /// <remarks>Nelson, "Weibull analysis of reliability data with few or no failures"; also called Weibayes.</remarks>
    public static WeibullFit? WithShape(IReadOnlyList<Life> lives, double shape) =>
        new WeibullLikelihood(lives) is { Failures: > 0, HasExposure: true } likelihood
        && new WeibullFit(likelihood, likelihood.Profile(shape), isShapeFixed: true) is { Hazard.Scale: > 0 and < double.PositiveInfinity } fit ? fit : null;

    /// <summary>Whether an estimated age is near enough to those seen to be given.</summary>
    public bool Reaches(double age) => Math.Abs(_likelihood.X(age)) < 2 * LogReach;

    /// <summary>Twice the log-likelihood lost by forcing this shape: chi-squared with one degree of freedom if it is the true one.</summary>
    public double Deviance(double shape) => Math.Max(0, 2 * (_peak.Value - _likelihood.Profile(shape).Value));

    /// <summary>The profile-likelihood interval; null where the data leave an end open.</summary>
    public Interval? ShapeInterval() =>
        IsShapeFixed ? null : Limits(logShape => Deviance(Math.Exp(logShape)), Math.Log(_peak.Shape), LeastLogShape, MostLogShape, Math.Exp);

    /// <inheritdoc cref="ShapeInterval"/>
    public Interval? ScaleInterval() => AgeInterval(logHazard: 0);

    /// <inheritdoc cref="ShapeInterval"/>
    public Interval? QuantileInterval(double share) => AgeInterval(Math.Log(-Math.Log(1 - share)));

    /// <summary>The normal approximation on the log of the age, from the Fisher matrix, which most other programs give.</summary>
    public Interval QuantileWaldInterval(double share) =>
        Interval.Around(Hazard.Quantile(share), LogHazardVariance(Hazard.Quantile(share)) / (_peak.Shape * _peak.Shape));

    /// <summary>The profile-likelihood interval of the share that outlasts an age; null where the data leave an end open.</summary>
    public Interval? ReliabilityInterval(double age)
    {
        var x = _likelihood.X(age);
        return Limits(logHazard => DevianceThrough(x, logHazard), _peak.Level + (_peak.Shape * x), -MostLogHazard, MostLogHazard, Math.Exp) is { } hazard
            ? new Interval(Math.Exp(-hazard.Upper), Math.Exp(-hazard.Lower))
            : null;
    }

    /// <summary>The variance of ln H(age), from the curvature at the peak. It costs no pass over the data.</summary>
    public double LogHazardVariance(double age)
    {
        var lever = _peak.Shape * (_likelihood.X(age) - (_peak.ByBoth / _peak.ByLevel2));
        return (lever * lever * LogShapeVariance) - (1 / _peak.ByLevel2);
    }

    /// <summary>The normal approximation, on the log scale.</summary>
    public Interval CumulativeHazardInterval(double age) => Interval.Around(Hazard.CumulativeHazard(age), LogHazardVariance(age));

    private static double BestLogShape(Func<double, (double Slope, double Curvature)> derivatives, double firstShape) =>
        NewtonSearch.Maximise(derivatives, Math.Log(firstShape), LeastLogShape, MostLogShape);

    private static Interval? Limits(Func<double, double> deviance, double best, double least, double most, Func<double, double> convert)
    {
        // The root of the deviance is nearly straight, so few steps find where it crosses.
        double Excess(double value) => Math.Sqrt(Math.Max(0, double.MinNumber(deviance(value), MostDeviance))) - Interval.NormalQuantile;
        double? Limit(double step, double bound) =>
            RootSearch.Outward(Excess, new Probe(best, -Interval.NormalQuantile), step, bound, Accuracy) is (var root, true) ? convert(root) : null;

        return best > least && best < most && (Limit(-FirstStep, least), Limit(FirstStep, most)) is ({ } lower, { } upper) ? new Interval(lower, upper) : null;
    }

    /// <summary>For the age at which ln H reaches this value.</summary>
    private Interval? AgeInterval(double logHazard) =>
        Limits(x => DevianceThrough(x, logHazard), (logHazard - _peak.Level) / _peak.Shape, -2 * LogReach, LogReach, _likelihood.Age);

    /// <summary>Of the best hazard whose ln H has this value at log age <paramref name="x"/>.</summary>
    private double DevianceThrough(double x, double logHazard)
    {
        LikelihoodPoint Through(double logShape) => _likelihood.At(logHazard - (Math.Exp(logShape) * x), Math.Exp(logShape));
        return 2 * (_peak.Value - Through(IsShapeFixed ? Math.Log(_peak.Shape) : BestLogShape(trial => Through(trial).AlongPivot(x), _peak.Shape)).Value);
    }
}
