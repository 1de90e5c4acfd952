using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using MathNet.Numerics;

namespace DigitalTwin.Core.Estimation.Wear.Likeness;

/// <summary>
/// The lives that a forecast may go by besides the fitted process, and how far it should: both are tried on the lives that failed, and the one that
/// foretold them better gets more weight.
/// </summary>
/// <remarks>A combination of forecasts (Bates and Granger, "The combination of forecasts"), weighted by quantile loss. The constants are empirical.</remarks>
internal sealed class PastLives
{
    /// <summary>Where fewer lives than this share ran to failure, they were the unlucky ones, and no guide to the rest.</summary>
    private const double LeastFailed = 0.15;

    /// <summary>From this share of a life's likeness being to failed lives, those are fully trusted.</summary>
    private const double AmpleFailed = 0.5;

    /// <summary>A life thinned to fewer points no longer shows its shape.</summary>
    private const int FewestPoints = 3;

    // Only the latest lives are used, and fewer tried, which bounds the time.
    private const int MostLives = 48;
    private const int MostTried = 12;

    // The log odds for likeness: before any trial, since the process was fitted to the very lives that it is tried on, and for each unit of
    // ln(loss ratio) times the root of the lives tried.
    private const double PriorLogOdds = 0.6;
    private const double Evidence = 1.3;

    /// <summary>In place of those prior odds, where nothing else speaks against a plain gamma process.</summary>
    private const double PlainLogOdds = -1;

    /// <summary>As a share of the readings: ten times what a true model leaves.</summary>
    private const double FewOutliers = 0.005;

    // A slight weight is not worth its time, and the process always keeps a say. Before an onset, both only tell the fleet's lives, and count alike.
    private const double LeastWeight = 0.2;
    private const double MostWeight = 0.9;
    private const double WeightBeforeOnset = 0.5;

    /// <summary>The shares of a life from which it is foretold.</summary>
    private static readonly double[] Cuts = [0.4, 0.7];

    private readonly List<PastLife> _whole;
    private readonly List<PastLife> _wearing;
    private readonly bool _hasOnsets;
    private readonly double _limit;
    private readonly double _weight;

    private PastLives(List<PastLife> lives, WearFit fit, WearPrior prior)
    {
        (_whole, _hasOnsets, _limit) = (lives, fit.Onsets is not null, prior.Limit!.Value);
        _wearing = _hasOnsets ? [.. lives.Select(life => life.AfterOnset()).OfType<PastLife>()] : lives;
        var posterior = new ProcessPosterior(fit, prior, AntitheticNormals.Few, PeerPooling.None);
        double ofProcess = double.Epsilon, ofLikeness = double.Epsilon, trials = 0;
        foreach (var (life, cut) in _wearing.Where(life => life.FailedAt > 0).TakeLast(MostTried).SelectMany(life => Cuts.Select(cut => (life, cut))))
        {
            var early = life.Trace with { Points = Array.FindAll(life.Trace.Points, point => point.Age <= cut * life.FailedAt) };
            if (LikenessForecast.Of(early.Points, _wearing.Where(other => other != life), _limit) is { } like)
            {
                var (age, end) = (early.Last.Age, life.FailedAt!.Value);
                var belief = new WearBelief(prior, posterior, early with { Onset = _hasOnsets ? new Onset(0, early.First.Value, 0, 0, 0, 0) : null }, age);
                var weight = belief.IsBeforeOnset ? 0 : 1 / end;
                ofProcess += weight * belief.RemainingLife().Loss(end - age);
                ofLikeness += weight * like.RemainingLife.Loss(end - age);
                trials += Math.Sign(weight);
            }
        }

        var isTextbook = fit.OutlierShare < FewOutliers && (fit with { Onsets = null }).IsPlain && !fit.Models[0].Hypothesis.NoiseLasts;
        var logOdds = Evidence * Math.Sqrt(trials / Cuts.Length) * (Math.Log(ofProcess) - Math.Log(ofLikeness));
        _weight = Math.Min(MostWeight, SpecialFunctions.Logistic(logOdds + (isTextbook ? PlainLogOdds : PriorLogOdds)));
    }

    /// <summary>Null where too few lives ran to failure, or a plain gamma process fits exactly: past lives would then only add their own luck.</summary>
    public static PastLives? Of(IEnumerable<LifeTrace> lives, ConditionEffects? effects, WearFit? fit, WearPrior prior)
    {
        if (fit is null || (fit.IsPlain && fit.Models[0].Hypothesis.Scatter == Scatter.Exact) || prior.Limit is not { } limit)
        {
            return null;
        }

        var past = lives.Where(life => life.Start != LifeStart.UnknownAge && life.Points.Length >= FewestPoints)
            .Select(life => new PastLife(life, effects?.Rescale(life) ?? life, limit))
            .TakeLast(MostLives)
            .ToList();
        var isEnough = past.Count(life => life.FailedAt is not null) >= Math.Max(2, LeastFailed * past.Count);
        return isEnough && new PastLives(past, fit, prior) is var found && (found._weight > LeastWeight || fit.Onsets is not null) ? found : null;
    }

    /// <summary>The remaining life by likeness, in effective time, and the weight that it deserves.</summary>
    /// <param name="recorded">The life as it was given to <see cref="Of"/>, if it was.</param>
    public (Quantiles RemainingLife, double Weight)? Forecast(LifeTrace recorded, ConditionEffects? effects, bool isBeforeOnset)
    {
        // After an onset, lives are compared from their onsets on.
        var life = effects?.Rescale(recorded) ?? recorded;
        var (points, patterns, weight) = isBeforeOnset
            ? (life.Points, _whole, WeightBeforeOnset)
            : ((_hasOnsets ? life.AfterOnset() : life)?.Points, _wearing, _weight);
        var others = patterns.Where(pattern => !ReferenceEquals(pattern.Recorded, recorded));
        return recorded.Start != LifeStart.UnknownAge && weight > LeastWeight && LikenessForecast.Of(points ?? [], others, _limit) is { } like
            ? (like.RemainingLife, weight * Math.Min(1, like.FailedShare / AmpleFailed))
            : null;
    }
}
