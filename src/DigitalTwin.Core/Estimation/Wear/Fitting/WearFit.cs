namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>The credible models of a history, best first, and how much data they rest on.</summary>
/// <param name="Outliers">The share of readings more than 3.5 standard deviations from the best model's one-step forecast.</param>
internal sealed record WearFit(WearModel[] Models, int Increments, int Lives, bool ShowsWear, double Outliers)
{
    /// <summary>Null where there is neither a configured process nor visible wear.</summary>
    public static WearFit? Of(WearSample sample, WearFit? earlier, int breadth, int keep)
    {
        if (!sample.ShowsWear && sample.Prior.MeanRate is null)
        {
            return null;
        }

        WearModel[] models = [.. new ModelSearch(sample).Resume(earlier?.Models ?? []).Explore(breadth).Credible.Take(keep)];
        return models.Length == 0 ? null : new WearFit(models, sample.Increments, sample.MovingLives, sample.ShowsWear, OutlierShare(sample, models[0]));
    }

    /// <summary>The posterior probability of each model.</summary>
    public double[] Weights()
    {
        var odds = Array.ConvertAll(Models, model => Math.Exp(model.LogEvidence - Models[0].LogEvidence));
        var total = odds.Sum();
        return Array.ConvertAll(odds, value => value / total);
    }

    public double Probability(Func<WearHypothesis, bool> holds) => Models.Zip(Weights()).Where(pair => holds(pair.First.Hypothesis)).Sum(pair => pair.Second);

    private static double OutlierShare(WearSample sample, WearModel model)
    {
        var process = model.Likeliest();
        var errors = new List<double>();
        foreach (var life in sample.Lives)
        {
            LifeLikelihood.Of(life, process, Math.Exp(PacePosterior.Of(life, process, PacePosterior.Unknown, 1).Mode), out _, errors);
        }

        return errors.Count(error => Math.Abs(error) > 3.5) / Math.Max(1.0, errors.Count);
    }
}
