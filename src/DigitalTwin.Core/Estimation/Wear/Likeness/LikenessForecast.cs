using DigitalTwin.Core.Estimation.Wear.Likelihood;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Likeness;

/// <summary>A remaining life read off the past lives that looked most like this one. It assumes no curve, so it follows any that repeats.</summary>
/// <param name="FailedShare">Of the likeness, the share that is to lives which ran to failure. Only those give a remaining life.</param>
/// <remarks>
/// A similarity method (Wang, Yu, Siegel and Lee, "A similarity-based prognostics approach for remaining useful life estimation of engineered systems"),
/// with each past life stretched in time and weighted by its misfit. The constants are empirical, and the wear-life benchmark checks them.
/// </remarks>
internal sealed record LikenessForecast(Quantiles RemainingLife, double FailedShare)
{
    /// <summary>The readings are averaged down to this many.</summary>
    private const int MostPoints = 24;

    // The logarithm of the stretch: its grid and its prior deviation. This share of a stretch is taken to last for the rest of the life.
    private const double StretchStep = 0.05;
    private const int StretchesEachWay = 16;
    private const double StretchSpread = 0.25;
    private const double LastingStretch = 0.5;

    /// <summary>A life that was shorter than this one is already is stretched to outlast it by at least this much, in the logarithm.</summary>
    private const double Outlast = 0.1;

    /// <summary>The share of a difference in level that is put down to the sensor or the fitting, and not to the wear.</summary>
    private const double LevelForgiven = 0.5;

    // Misfits of one life are strongly correlated, so they count as this many readings. None is less than this share of the limit.
    private const double Independent = 4;
    private const double LeastMisfit = 0.003;

    /// <summary>A remaining life is skewed, but can be 0. So the Student band is on the logarithm of it plus this share of the age.</summary>
    private const double AgeAdded = 0.5;

    // The band: what the spread of all lives is worth beside that of the nearest, how much of a match's own doubt counts, and further degrees of freedom.
    private const double PriorLives = 0.3;
    private const double OwnDoubt = 0.3;
    private const double PriorDegrees = 8;

    /// <summary>Null with fewer than two failed lives to go by.</summary>
    /// <param name="points">Of the present life, in effective ages.</param>
    public static LikenessForecast? Of(WearPoint[] points, IEnumerable<PastLife> lives, double limit)
    {
        if (points is not [.., { Age: > 0 and var age }])
        {
            return null;
        }

        var seen = Averaged(points, age);
        var fits = lives.Select(life => (Life: life, Fits: Fits(seen, age, life, limit))).Where(each => each.Fits.Count > 0).ToList();
        if (fits.Count(each => each.Life.FailedAt is not null) < 2)
        {
            return null;
        }

        var (best, power) = (fits.Min(each => each.Fits.Min(fit => fit.Misfit)), -Math.Min(Independent, points.Length + 1) / 2);
        var matches = fits.ConvertAll(each =>
        {
            var weights = each.Fits.ConvertAll(fit => Math.Pow(fit.Misfit / best, power) * Math.Exp(-Math.Pow(fit.Stretch / StretchSpread, 2) / 2));
            var (mean, variance) = Moments(weights, each.Fits.ConvertAll(fit => Math.Log(fit.Left + AgeAdded * age)));

            // The root keeps one lucky match from ruling alone.
            return (HasFailed: each.Life.FailedAt is not null, Weight: Math.Sqrt(weights.Sum()), Mean: mean, Variance: variance);
        });
        var failed = matches.FindAll(match => match.HasFailed);
        var total = failed.Sum(match => match.Weight);
        if (!(total > 0))
        {
            return null;
        }

        var (centre, between) = Moments(failed.ConvertAll(match => match.Weight), failed.ConvertAll(match => match.Mean));
        var count = 1 / failed.Sum(match => Math.Pow(match.Weight / total, 2));
        var spread = (count * between + PriorLives * failed.Select(match => match.Mean).Variance()) / (count - 1 + PriorLives) * (1 + 1 / count);
        var within = failed.Sum(match => match.Weight * match.Variance) / total;
        var width = StudentT.InvCDF(0, 1, Math.Round(count + PriorDegrees), 0.9) * Math.Sqrt(spread + OwnDoubt * within);
        double At(double log) => Math.Max(0, Math.Exp(log) - AgeAdded * age);

        return new LikenessForecast(new Quantiles(At(centre - width), At(centre), At(centre + width)), total / matches.Sum(match => match.Weight));
    }

    /// <summary>Late readings say most of what comes next, so weights grow with the square of the age. They add up to 1.</summary>
    private static WearPoint[] Averaged(WearPoint[] points, double age)
    {
        var means = points.Index().GroupBy(point => point.Index * Math.Min(MostPoints, points.Length) / points.Length, point => point.Item)
            .Select(group => (Age: group.Average(point => point.Age), Value: group.Average(point => point.Value)))
            .ToList();
        var total = means.Sum(point => Math.Pow(point.Age / age, 2));
        return [.. means.Select(point => new WearPoint(point.Age, point.Value, Math.Pow(point.Age / age, 2) / total))];
    }

    private static List<(double Stretch, double Misfit, double Left)> Fits(WearPoint[] seen, double age, PastLife life, double limit)
    {
        var fits = new List<(double, double, double)>();
        var centre = life.FailedAt is { } failedAt ? Math.Min(0, Math.Log(failedAt / age) - Outlast) : 0;
        for (var step = -StretchesEachWay; step <= StretchesEachWay; step++)
        {
            var stretch = centre + step * StretchStep;
            var factor = Math.Exp(stretch);
            if (factor * age >= life.Reach)
            {
                break;
            }

            double mean = 0, square = 0;
            foreach (var (at, value, weight) in seen)
            {
                var error = (value - life.ProgressAt(factor * at)) / limit;
                (mean, square) = (mean + weight * error, square + weight * error * error);
            }

            var misfit = square - LevelForgiven * (2 - LevelForgiven) * mean * mean + LeastMisfit * LeastMisfit;
            fits.Add((stretch, misfit, ((life.FailedAt ?? life.Reach) - factor * age) * Math.Exp(-LastingStretch * stretch)));
        }

        return fits;
    }

    private static (double Mean, double Variance) Moments(List<double> weights, List<double> values)
    {
        var total = weights.Sum() + double.Epsilon;
        var mean = weights.Zip(values, (weight, value) => weight * value).Sum() / total;
        return (mean, weights.Zip(values, (weight, value) => weight * Math.Pow(value - mean, 2)).Sum() / total);
    }
}
