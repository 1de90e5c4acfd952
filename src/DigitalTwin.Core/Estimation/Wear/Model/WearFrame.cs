using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Model;

/// <summary>The sizes of the data, against which all parameters are measured.</summary>
/// <param name="Span">How long lives are.</param>
/// <param name="Range">How far they wear.</param>
/// <param name="Resolution">The step to which readings are rounded, or 0.</param>
/// <param name="MeanStep">The mean wear between readings.</param>
/// <param name="IsJumpy">Much of the wear comes in a few large steps.</param>
internal readonly record struct WearFrame(double Span, double Range, double Resolution, double MeanStep = 0, bool IsJumpy = false)
{
    /// <summary>The mean time for which a life reads flat before its onset. The process begins then. It is 0 where wear starts at once.</summary>
    public double Lead { get; init; }

    /// <summary>The usual progress during that time.</summary>
    public double LeadLevel { get; init; }

    /// <summary>A life met half way is taken to be at most this many times older than it was watched, as a short watch gives a poor rate.</summary>
    private const double MostUnseenDurations = 4;

    // The span stays within these multiples of the longest life. Empirical.
    private const double LeastStretch = 0.5;
    private const double MostStretch = 1.25;

    // As shares of the range: what floating-point error can do, and the finest rounding that is worth modelling.
    private const double SameValue = 1e-8;
    private const double FinestGrid = 1e-6;

    // A grid needs this many gaps, each within this share of a step from a multiple, which chance seldom gives.
    private const int FewestGaps = 3;
    private const double OffGrid = 0.01;

    /// <summary>The span, range and resolution of lives that each have an increment. Where none moves, the prior gives the sizes.</summary>
    /// <param name="rate">Their mean wear rate, or 0.</param>
    public static WearFrame Of(List<LifeTrace> lives, double rate, WearPrior prior)
    {
        static double Reach(LifeTrace life) =>
            life.Points.Max(point => point.Value) - Math.Min(life.First.Value, life.Points.Min(point => point.Value));

        var range = lives.Select(Reach).DefaultIfEmpty().Max();
        if (range <= 0)
        {
            range = prior.Limit ?? prior.Scale ?? 1;
            return new WearFrame(range / prior.MeanRate ?? 1, range, 0);
        }

        double AgeWhenMet(LifeTrace life) =>
            life.Start == LifeStart.UnknownAge && rate > 0 ? Math.Clamp(life.First.Value / rate, 0, MostUnseenDurations * life.Duration) : 0;

        // With paces taken out, lives reach somewhere between the longest life's age and the time that the most wear takes at the mean rate.
        var longest = lives.Max(life => life.Last.Age + AgeWhenMet(life));
        var stretch = rate > 0 ? Math.Clamp(Math.Sqrt(range / rate / longest), LeastStretch, MostStretch) : 1;
        return new WearFrame(longest * stretch, range, ResolutionOf(lives, range));
    }

    /// <summary>The step of which all differences between readings are multiples, or 0.</summary>
    private static double ResolutionOf(List<LifeTrace> lives, double range)
    {
        var sorted = lives.SelectMany(life => life.Points.Prepend(life.First)).Select(point => point.Value).Order().ToList();
        var gaps = sorted.Zip(sorted.Skip(1), (low, high) => high - low).Where(gap => gap > SameValue * range).ToList();
        var step = gaps.DefaultIfEmpty().Min();
        var isGrid = gaps.Count >= FewestGaps && step > FinestGrid * range
            && gaps.TrueForAll(gap => Math.Abs(Math.IEEERemainder(gap, step)) < OffGrid * step);
        return isGrid ? step : 0;
    }
}
