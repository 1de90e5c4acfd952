using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;

namespace DigitalTwin.Core.Estimation.Wear.Forecasting;

/// <summary>A fit in the terms of a stationary gamma process, averaged over its models.</summary>
/// <param name="OwnScale">The gamma scale within a life, without the spread between lives that <paramref name="Scale"/> takes in.</param>
internal sealed record WearSummary(
    LogEstimate MeanRate, LogEstimate Scale, LogEstimate ShapeRate, LogEstimate OwnScale, double Noise, Interval NoiseInterval)
{
    /// <summary>One draw in so many lies beyond each end of a 95% interval.</summary>
    private const int DrawsPerTail = 40;

    /// <summary>Noise is reported only where a noisy sensor is at least as likely as an exact one.</summary>
    private const double EvenOdds = 0.5;

    public static WearSummary Of(WearFit fit, double? limit, ParameterDraw[] draws, PeerPooling shift)
    {
        var weights = fit.Weights();
        var modes = Array.ConvertAll(fit.Models, model => shift.Apply(model, [.. model.Mode]));
        var wait = fit.Onsets is null ? null : new OnsetWait(fit.Onsets, 0);
        var leadVariation = wait is null ? 0 : Math.Sqrt(wait.Variance) / wait.Mean;
        var atModes = Array.ConvertAll(modes, process => (Process: process, Life: StationaryEquivalent.Of(process, limit, leadVariation)));
        var atDraws = Array.ConvertAll(draws, draw => (draw.Process, Life: StationaryEquivalent.Of(draw.Process, limit, leadVariation)));
        // The draws leave out the error of the mean time to onset.
        var leadError = leadVariation * leadVariation / (fit.Onsets?.Seen.Length ?? 1);
        LogEstimate Estimate(Func<(WearParameters Process, StationaryEquivalent Life), double> figure, double ofLead)
        {
            var log = atModes.Select((mode, i) => weights[i] * Math.Log(figure(mode))).Sum();
            return new LogEstimate(log, atDraws.Average(draw => Math.Pow(Math.Log(figure(draw)) - log, 2)) + ofLead);
        }

        var noises = draws.Select(draw => draw.Process.Noise).Order().ToList();
        var noisy = fit.Probability(hypothesis => hypothesis.Scatter != Scatter.Exact);
        var noise = noisy < EvenOdds ? 0 : modes.Select((mode, i) => weights[i] * mode.Noise).Sum() / noisy;

        var tail = noises.Count / DrawsPerTail;
        return new WearSummary(
            Estimate(at => at.Life.MeanRate, leadError),
            Estimate(at => at.Life.Scale, 4 * leadError),
            Estimate(at => at.Life.MeanRate / at.Life.Scale, 4 * leadError),
            Estimate(at => at.Process.Scale, 0),
            noise,
            new Interval(Math.Min(noise, noises[tail]), Math.Max(noise, noises[^(tail + 1)])));
    }
}
