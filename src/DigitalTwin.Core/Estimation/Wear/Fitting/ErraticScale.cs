using DigitalTwin.Core.Estimation.Wear.Model;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>
/// Corrects the scale of erratic, noisy wear in thinned lives. A Gaussian likelihood gives a short step as much say as a long one, and a thinned life has
/// short steps just where a jump ended it. Summed without weights, the squared errors have the right mean wherever lives were stopped.
/// </summary>
/// <remarks>That is Wald's second identity: Wald, "Sequential Analysis", appendix A.2.</remarks>
internal static class ErraticScale
{
    /// <summary>A shorter history has not been thinned much.</summary>
    private const int FewestLives = 8;

    /// <summary>
    /// Half of the correction is made where the most worn life has this gamma shape. Steadier wear is nearly normal, and needs none. Empirical.
    /// </summary>
    private const double ErraticShape = 25;

    /// <summary>The sum is a rough estimate where noise makes up most of it, so it moves the scale by at most this factor.</summary>
    private const double MostFactor = 3;

    /// <summary>The log odds that the same short steps lend to a curve or to differences of pace, for each thinned life. Empirical.</summary>
    private const double FalseEvidence = 0.2;

    // A life of this few points was thinned if another has this many times more.
    private const int ThinnedPoints = 5;
    private const int ThinnedBy = 4;

    /// <summary>The log odds that a curve or differences of pace must earn beyond the usual.</summary>
    public static double Penalty(WearSample sample)
    {
        var lives = sample.Lives.Where(life => life.Increments > 0).ToList();
        if (sample.NeverFalls || !sample.ShowsWear || lives.Max(life => life.Points.Length) < ThinnedBy * ThinnedPoints)
        {
            return 0;
        }

        var (wear, time) = (lives.Sum(life => life.Increment), lives.Sum(life => life.Duration));
        var shape = wear * wear / lives.Count / lives.Sum(life => Math.Pow(life.Increment - wear * life.Duration / time, 2));
        return FalseEvidence * Erratic(shape) * lives.Count(life => life.Points.Length <= ThinnedPoints);
    }

    public static FittedModel Correct(FittedModel model, WearSample sample)
    {
        if (model.Hypothesis is not { Scatter: Scatter.Noisy, PaceVaries: false, NoiseLasts: false } || sample.MovingLives < FewestLives)
        {
            return model;
        }

        var process = model.Likeliest();
        double squares = 0, wear = 0;
        foreach (var life in sample.Lives)
        {
            var age = life.AgeOffset(process) + life.First.Age;
            foreach (var (duration, increment, level) in life.Steps())
            {
                var mean = process.Step(age, age += duration).Mean;
                (squares, wear) = (squares + Math.Pow(increment - mean, 2) - 2 * process.NoiseAt(level, 1).FreshVariance, wear + mean);
            }
        }

        double[] mode = [.. model.Mode];
        var share = Erratic(model.Frame.Range / process.Scale);
        mode[(int)Parameter.Scale] += wear > 0 ? share * Math.Log(Math.Clamp(squares / wear / process.Scale, 1 / MostFactor, MostFactor)) : 0;
        return model with { Mode = mode };
    }

    /// <summary>Goes from 1 to 0 around <see cref="ErraticShape"/>.</summary>
    private static double Erratic(double shapeOfLife) => 1 / (1 + Math.Pow(shapeOfLife / ErraticShape, 4));
}
