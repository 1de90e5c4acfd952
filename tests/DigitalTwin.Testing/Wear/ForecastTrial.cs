using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear.Studies;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.RootFinding;

namespace DigitalTwin.Testing.Wear;

/// <summary>Cuts each unit of a file in turn at half its readings, and forecasts its later ones from all that remains.</summary>
internal sealed record ForecastTrial(string Name, ForecastScore Ours, ForecastScore Plain)
{
    public double LossRatio => Ours.Loss / Plain.Loss;

    public static ForecastTrial Of(string path)
    {
        var units = WearHistoryFile.Read(path).Units.Select(series => WearUnit.Of(series.Name, series.Times, series.Values)).ToList();
        var (ours, plain) = (new ForecastScore(), new ForecastScore());
        foreach (var (index, unit) in units.Index().Where(pair => pair.Item.Readings.Count >= 2))
        {
            var seen = unit.Readings.Take(unit.Readings.Count / 2).ToList();
            List<WearUnit> remaining = [.. units];
            remaining[index] = unit with { Readings = seen };
            var study = WearStudy.Of(remaining);
            var belief = study.Units[index].Belief();
            var textbook = Textbook(remaining, study.Levels.Direction, seen[^1].Value);
            foreach (var (time, value) in unit.Readings.Where(reading => reading.Time > seen[^1].Time))
            {
                ours.Add(belief.Forecast(time - seen[^1].Time), value);
                plain.Add(textbook(time - seen[^1].Time), value);
            }
        }

        return new ForecastTrial(Path.GetFileNameWithoutExtension(path), ours, plain);
    }

    public static double PooledCoverage(IEnumerable<ForecastScore> scores) => scores.Sum(score => score.Covered) / (double)scores.Sum(score => score.Count);

    public static double MeanLossRatio(IEnumerable<ForecastTrial> trials) => Math.Exp(trials.Average(trial => Math.Log(trial.LossRatio)));

    /// <summary>The plain gamma fit as it is usually done: on the increments that are positive, and from the last reading.</summary>
    private static Func<double, Quantiles> Textbook(List<WearUnit> units, int direction, double last)
    {
        var steps = units.SelectMany(unit =>
            unit.Readings.Zip(unit.Readings.Skip(1), (a, b) => (Duration: b.Time - a.Time, Increment: direction * (b.Value - a.Value))));
        var fit = StationaryFit.Of([.. steps.Where(step => step is { Duration: > 0, Increment: > 0 })])!;
        return ahead =>
        {
            double At(double probability) =>
                last + direction * fit.Scale.Value * GammaQuantile(fit.ShapeRate.Value * ahead, direction > 0 ? probability : 1 - probability);
            return new Quantiles(At(0.1), At(0.5), At(0.9));
        };
    }

    private static double GammaQuantile(double shape, double probability) =>
        Math.Exp(Brent.FindRoot(log => IncompleteGamma.Lower(shape, Math.Exp(log)) - probability, -800, Math.Log(2 * shape + 10), 1e-9, 2000));
}

internal sealed class ForecastScore
{
    public int Count { get; private set; }

    public int Covered { get; private set; }

    /// <summary>The quantile loss, summed over 10, 50 and 90% and over the readings.</summary>
    public double Loss { get; private set; }

    /// <param name="unit">That the loss is counted in.</param>
    public void Add(Quantiles forecast, double outcome, double unit = 1)
    {
        double Pinball(double quantile, double level) => (outcome - quantile) * (outcome >= quantile ? level : level - 1);
        Count++;
        Covered += outcome >= forecast.P10 && outcome <= forecast.P90 ? 1 : 0;
        Loss += (Pinball(forecast.P10, 0.1) + Pinball(forecast.P50, 0.5) + Pinball(forecast.P90, 0.9)) / unit;
    }
}
