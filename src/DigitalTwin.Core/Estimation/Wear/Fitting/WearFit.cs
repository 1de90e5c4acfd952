using DigitalTwin.Core.Estimation.Wear.Curves;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>The credible models of a history, best first, and how much data they rest on.</summary>
/// <remarks><see cref="FitDiagnostics"/> explains <paramref name="OutlierShare"/> and <paramref name="PaceDrift"/>.</remarks>
internal sealed record WearFit(FittedModel[] Models, int Increments, int Lives, bool ShowsWear, double OutlierShare, double PaceDrift)
{
    /// <summary>A fit to fewer increments is never called settled, nor its lack of wear remarked on.</summary>
    public const int EnoughIncrements = 20;

    /// <summary>The plain process stands while it keeps this probability, the usual level of a test.</summary>
    private const double ReasonableDoubt = 0.05;

    /// <summary>Given if lives read flat at first. The models are then of the wear after the onset.</summary>
    public OnsetTimes? Onsets { get; init; }

    /// <summary>Whether the readings have yet to show an onset, a curve or a varying pace beyond reasonable doubt.</summary>
    public bool IsPlain =>
        Onsets is null && Probability(model => model is { Curve: CurveKind.Straight, PaceVaries: false, Scatter: not Scatter.Wandering }) > ReasonableDoubt;

    /// <summary>Null where there is neither a configured process nor visible wear.</summary>
    /// <param name="keep">The most models kept. <see cref="ModelSearch.Explore"/> explains the breadth and the list.</param>
    public static WearFit? Of(WearSample sample, WearFit? earlier, int breadth, int keep, List<WearHypothesis>? tried = null)
    {
        if (!sample.ShowsWear && sample.Prior.MeanRate is null)
        {
            tried?.Clear();
            return null;
        }

        if (earlier?.Onsets is null != sample.Onsets is null)
        {
            (earlier, breadth) = (null, Math.Max(1, breadth));
            tried?.Clear();
        }

        FittedModel[] models = [.. new ModelSearch(sample).Resume(earlier?.Models ?? []).Explore(breadth, tried).Credible.Take(keep)];
        models = Array.ConvertAll(models, model => ErraticScale.Correct(model, sample));
        if (models.FirstOrDefault()?.Likeliest() is not { } best)
        {
            return null;
        }

        var (outlierShare, paceDrift) = (FitDiagnostics.OutlierShare(sample, best), FitDiagnostics.PaceDrift(sample, best));
        return new WearFit(models, sample.Increments, sample.MovingLives, sample.ShowsWear, outlierShare, paceDrift) { Onsets = sample.Onsets };
    }

    /// <summary>The posterior probability of each model.</summary>
    public double[] Weights()
    {
        var odds = Array.ConvertAll(Models, model => Math.Exp(model.LogEvidence - Models[0].LogEvidence));
        var total = odds.Sum();
        return Array.ConvertAll(odds, value => value / total);
    }

    public double Probability(Func<WearHypothesis, bool> holds) =>
        Models.Zip(Weights()).Where(pair => holds(pair.First.Hypothesis)).Sum(pair => pair.Second);
}
