using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Core.Estimation.Delays;

/// <summary>A machine's history, with each running age since the last PM as a point's Y.</summary>
/// <param name="Stretches">Every stretch of running. Its X is the age from which it was watched.</param>
/// <param name="Counted">The stretches that ended in a PM which reported its defects.</param>
/// <param name="Finds">The same, weighted by the defects found.</param>
internal sealed record DelayHistory(
    IReadOnlyList<AgePoint> Stretches, IReadOnlyList<AgePoint> Failures, IReadOnlyList<AgePoint> Counted, IReadOnlyList<AgePoint> Finds)
{
    public double Defects { get; } = Failures.Concat(Finds).Sum(point => point.Weight);
}

/// <summary>
/// The most likely defect rate λ and delay scale. Failures are a Poisson process of rate λ·F(age), and the defects that
/// a PM finds are a Poisson count, independent of it. For a given scale the best λ is defects over exposure, which leaves one variable to search.
/// </summary>
/// <remarks>The method is profile likelihood, with a normal approximation at its peak. <see cref="DelayTime"/> gives the model.</remarks>
internal sealed class DelayBelief
{
    /// <summary>How far the log of the scale is searched on each side of the prior's.</summary>
    private const double Reach = 12;

    /// <summary>In the log of the scale, for the curvature at the peak.</summary>
    private const double Step = 0.05;

    // Of the search, in the log of the scale. They bear on its speed and its last digits only.
    private const double FirstStep = 0.3;
    private const double Tolerance = 1e-5;

    /// <summary>A flat likelihood would give an infinite interval. This caps the deviation of the log of the scale at about 3.</summary>
    private const double LeastCurvature = 0.1;

    /// <summary>In defects: a weak prior that still gives the likelihood a peak.</summary>
    private const double LeastStrength = 0.5;

    /// <summary>Keeps a logarithm finite.</summary>
    private const double AboveZero = 1e-300;

    private readonly DelayHistory _history;
    private readonly DelayTime _prior;
    private readonly double _strength;
    private readonly double _logScaleSpread;
    private readonly double _rateByScale;

    /// <param name="prior">Counts as <paramref name="strength"/> defects, each with its delay.</param>
    private DelayBelief(DelayHistory history, DelayTime prior, double strength)
    {
        (_history, _prior, _strength) = (history, prior, strength);
        var best = history.Stretches.Count == 0 ? 0 : LineSearch.Descend(at => At(at).Loss, 0, FirstStep, -Reach, Reach, Tolerance).At;
        var (below, peak, above) = (At(best - Step), At(best), At(best + Step));
        _logScaleSpread = Math.Sqrt(1 / Math.Max(LeastCurvature, (below.Loss - 2 * peak.Loss + above.Loss) / (Step * Step)));
        _rateByScale = Math.Log(above.Rate / below.Rate) / (2 * Step);
        Delay = new DelayTime(peak.Rate, prior.Shape, prior.Scale * Math.Exp(best));
    }

    public DelayTime Delay { get; }

    public Interval ScaleInterval => Interval.Around(Delay.Scale, _logScaleSpread * _logScaleSpread);

    public Interval RateInterval => Interval.Around(Delay.Rate, 1 / Defects + Math.Pow(_rateByScale * _logScaleSpread, 2));

    private double Defects => _history.Defects + _strength;

    /// <summary>Null while a parameter is not configured and no defect has been seen. What is missing starts from the history's own pace.</summary>
    public static DelayBelief? From(DelayHistory history, double? rate, double shape, double? scale, double strength)
    {
        var running = history.Stretches.Sum(point => point.Weight * (point.Y - point.X));
        var isConfigured = rate > 0 && scale is not null;
        if (!isConfigured && (history.Defects == 0 || running == 0))
        {
            return null;
        }

        var meanStretch = running / history.Stretches.Sum(point => point.Weight);
        var prior = new DelayTime(rate > 0 ? rate.Value : history.Defects / running, shape, scale ?? meanStretch);

        // Some prior is always needed: without one, a history of finds alone would put the delay at infinity.
        return new DelayBelief(history, prior, isConfigured ? Math.Max(strength, LeastStrength) : 1);
    }

    public DelayTime Draw(Random random)
    {
        var shift = _logScaleSpread * Normal.Sample(random, 0, 1);
        var rate = Delay.Rate * Math.Exp(_rateByScale * shift) * Gamma.Sample(random, Defects, Defects);
        return new DelayTime(rate, Delay.Shape, Delay.Scale * Math.Exp(shift));
    }

    /// <summary>Minus the log-likelihood, with λ at its best, where the scale is the prior's times exp(<paramref name="shift"/>).</summary>
    private (double Loss, double Rate) At(double shift)
    {
        var unit = new DelayTime(1, _prior.Shape, _prior.Scale * Math.Exp(shift));
        static double Sum(IReadOnlyList<AgePoint> points, Func<double, double> term) => points.Sum(point => point.Weight * term(point.Y));
        static double Log(double value) => Math.Log(Math.Max(value, AboveZero));

        var unwatched = _history.Stretches.Where(point => point.X > 0).Sum(point => point.Weight * unit.Failures(point.X));
        var exposure = _strength / _prior.Rate + Math.Max(0, Sum(_history.Stretches, unit.Failures) - unwatched) + Sum(_history.Counted, unit.LatentDefects);
        var seen = Sum(_history.Failures, age => Log(unit.FailureRate(age))) + Sum(_history.Finds, age => Log(unit.LatentDefects(age) / age));
        var fromPrior = _strength * (_prior.Shape * shift + Math.Exp(-_prior.Shape * shift));
        return (Defects * Math.Log(exposure * _prior.Rate) - seen + fromPrior, Defects / exposure);
    }
}
