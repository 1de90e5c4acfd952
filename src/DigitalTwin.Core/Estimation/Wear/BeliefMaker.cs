using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likeness;
using DigitalTwin.Core.Estimation.Wear.Recording;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Puts together what an estimator knows and what its peers do. It changes nothing in the estimator.</summary>
internal sealed class BeliefMaker(WearEstimator estimator)
{
    /// <summary>They are a function of the fit and the ended lives, so keeping them changes no answer.</summary>
    private (WearFit? Fit, RecordedLife Present, WearPrior Prior, PastLives? Lives)? _past;

    /// <summary>
    /// Learning a reading and advising on it need the same posterior, a moment apart on one thread. It is a function of its key, and too large
    /// for every twin of a plant to keep its own.
    /// </summary>
    [ThreadStatic]
    private static (WearPrior Prior, PeerPooling Shift, ProcessPosterior Value)? _posterior;

    public WearBelief Make(WearPrior prior, IReadOnlyList<WearEvidence> peers, NextRun? next)
    {
        var (fitter, history) = (estimator.Fitter, estimator.History);
        var own = fitter.IsFor(prior) ? fitter.Fit : fitter.Preview(estimator.Sample(prior));
        var (fit, shift) = (own, PeerPooling.None);
        if (peers.Count > 0)
        {
            (fit, shift) = PeerPooling.Pool(own is { Increments: > 0 } ? fitter.EvidenceOf(own, prior) : null, own, peers);
        }

        var conditions = fitter.Effects is { } effects ? new WorkingConditions(effects, estimator.Products.Ahead(history.Conditions, next)) : null;
        var posterior = fit is null ? null : PosteriorFor(fit, prior, shift.At(conditions));
        var isSettled = posterior is { IsSettled: true } && ReferenceEquals(fit, own);
        var (age, failures) = (Math.Max(estimator.Now, next?.From ?? estimator.Now) - history.Born ?? 0, estimator.Endings.Fit(prior));
        return new WearBelief(prior, posterior, history.PresentTrace(prior, findOnset: fit?.Onsets is not null), age, conditions)
        {
            Confidence = fit is { Increments: 0 } ? Confidence.Prior : isSettled ? Confidence.Settled : Confidence.Learning,
            Failures = failures,
            PastLives = ReferenceEquals(fit, own) ? PastLivesFor(own, prior) : null,
            Warnings = [.. FitWarnings.Live(prior, posterior, estimator.PaceChangeNotice, conditions?.Speed ?? 1), .. FitWarnings.Of(prior, failures)],
        };
    }

    private static ProcessPosterior PosteriorFor(WearFit fit, WearPrior prior, PeerPooling shift)
    {
        if (_posterior is not { } last || !ReferenceEquals(last.Value.Fit, fit) || last.Prior != prior || last.Shift != shift)
        {
            _posterior = last = (prior, shift, new ProcessPosterior(fit, prior, AntitheticNormals.Few, shift));
        }

        return last.Value;
    }

    private PastLives? PastLivesFor(WearFit? fit, WearPrior prior)
    {
        var history = estimator.History;
        if (_past is not { } last || !ReferenceEquals(last.Fit, fit) || last.Present != history.Present || last.Prior != prior)
        {
            var lives = SpikeFilter.Remove([.. history.Lives.SkipLast(1).Select(life => life.Trace(prior))]);
            _past = last = (fit, history.Present, prior, PastLives.Of(lives, estimator.Fitter.Effects, fit, prior));
        }

        return last.Lives;
    }
}
