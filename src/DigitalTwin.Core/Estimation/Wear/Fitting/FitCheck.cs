namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>Tries a fitted process on the history that it came from.</summary>
internal static class FitCheck
{
    /// <summary>The mean of the exponential prior of the drift.</summary>
    private const double UsualDrift = 0.15;

    /// <summary>The shares of a life's points from which, and up to which, it is forecast.</summary>
    private static readonly (double From, double To)[] Cuts = [(0.35, 0.7), (0.5, 0.8), (0.5, 1), (0.7, 1)];

    /// <summary>The forecasts of one life overlap, and are worth about this many independent ones.</summary>
    private const double Independent = 2;

    /// <summary>The share of readings more than 3.5 standard deviations from their one-step forecast.</summary>
    public static double Outliers(WearSample sample, WearParameters process)
    {
        var errors = new List<double>();
        foreach (var life in sample.Lives)
        {
            LifeLikelihood.Of(life, process, Math.Exp(PacePosterior.Of(life, process, PacePosterior.Unknown, 1).Mode), out _, errors);
        }

        return errors.Count(error => Math.Abs(error) > 3.5) / Math.Max(1.0, errors.Count);
    }

    /// <summary>
    /// A likelihood judges only forecasts one reading ahead. This forecasts the later part of each life from its earlier, and returns the
    /// standard deviation of log pace that must be added to the future for those errors to be as large as expected.
    /// </summary>
    public static double PaceDrift(WearSample sample, WearParameters process)
    {
        var misses = sample.Lives.Where(life => !process.IsExact && life.Points.Length >= 8)
            .SelectMany(life => Cuts.Select(cut => Miss(life with { Points = life.Points[..(int)(cut.To * life.Points.Length)] }, process, (int)(cut.From * life.Points.Length))))
            .ToList();

        // The process was fitted to these very lives, so a new one will be missed by more (Akaike's final prediction error).
        var optimism = process.Wander > 0 ? (sample.MovingLives + 2.0) / Math.Max(1, sample.MovingLives - 1) : 1 + 1.0 / Math.Max(1, sample.MovingLives);
        double Score(double drift) => -misses.Sum(miss =>
        {
            var variance = miss.Variance + Math.Pow(drift * miss.PerPace, 2);
            return Math.Log(variance) + optimism * miss.Error * miss.Error / variance;
        }) * Independent / (2 * Cuts.Length);

        // The posterior root mean square. A rate that is not seen to wander, and few lives, both speak for no drift at all.
        var drifts = Enumerable.Range(1, 20).Select(step => 0.03 * step).Select(drift => (Size: drift, Log: Score(drift) - drift / UsualDrift + Math.Log(0.03 / UsualDrift)))
            .Append((Size: 0, Log: Score(0) + (process.Wander > 0 ? -1 : sample.MovingLives > 1 ? 1 : 3)))
            .ToList();
        var top = drifts.Max(drift => drift.Log);
        return misses.Count == 0 ? 0 : Math.Sqrt(drifts.Sum(drift => drift.Size * drift.Size * Math.Exp(drift.Log - top)) / drifts.Sum(drift => Math.Exp(drift.Log - top)));
    }

    /// <summary>The error of the forecast of a life's last point, its variance, and how much the forecast moves with the log of the future pace.</summary>
    private static (double Error, double Variance, double PerPace) Miss(LifeTrace life, WearParameters process, int seen)
    {
        var early = life with { Points = life.Points[..seen] };
        var pace = PacePosterior.Of(early, process, PacePosterior.Unknown, 0.3);
        var ahead = life.Last.Age - early.Last.Age;
        WearScenario At(double deviate) => WearScenario.Of(early, early.Last.Age, process, Math.Exp(pace.Mode + deviate * pace.Deviation));
        var middle = At(0);
        var forecast = middle.Ahead(ahead, asRead: true);
        var byPace = (At(1).Ahead(ahead, asRead: true).Mean - At(-1).Ahead(ahead, asRead: true).Mean) / 2;
        var perPace = (middle.Ahead(1.2 * ahead, asRead: false).Mean - middle.Ahead(0.8 * ahead, asRead: false).Mean) / 0.4;
        return (life.Last.Value - forecast.Mean, forecast.Deviation * forecast.Deviation + byPace * byPace, perPace);
    }
}
