using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Studies;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Testing.Wear;

/// <summary>
/// The simple method that remaining lives are compared with (Wang, Yu, Siegel and Lee, "A similarity-based prognostics approach for remaining useful
/// life estimation of engineered systems"). It shares no code with the estimator.
/// </summary>
internal static class SimilarityPeer
{
    private const int Nearest = 5;
    private const double MostSlide = 0.3;
    private const int SlidesEachWay = 15;

    /// <summary>Keeps a logarithm finite where a past life ends at the match: this share of the age is left at least.</summary>
    private const double LeastLeft = 0.01;

    /// <param name="past">At least two, each with the age at which it failed.</param>
    /// <returns>Its band, and the same cut off at the longest past life. A few unlike lives give a band without end, so the second is harder to beat.</returns>
    public static (Quantiles Band, Quantiles Capped) RemainingLife(WearUnit unit, IReadOnlyList<(WearUnit Unit, double Life)> past)
    {
        var (age, logLife) = (unit.Readings[^1].Time, Regression(past));
        var logs = past.Select(other => Match(unit.Readings, other.Unit.Readings, other.Life, Math.Exp(logLife(unit) - logLife(other.Unit))))
            .OrderBy(match => match.Distance)
            .Take(Nearest)
            .Select(match => Math.Log(Math.Max(match.Left, LeastLeft * age)))
            .ToList();
        var width = StudentT.InvCDF(0, 1, logs.Count - 1, 0.9) * logs.StandardDeviation() * Math.Sqrt(1 + 1.0 / logs.Count);
        var band = new Quantiles(Math.Exp(logs.Mean() - width), Math.Exp(logs.Mean()), Math.Exp(logs.Mean() + width));
        return (band, band with { P90 = Math.Min(band.P90, past.Max(other => other.Life * Math.Exp(logLife(unit) - logLife(other.Unit)))) });
    }

    /// <summary>The best slide of a past life whose times are stretched, among those that leave it some life. One that has none comes last.</summary>
    private static (double Distance, double Left) Match(IReadOnlyList<TimedReading> seen, IReadOnlyList<TimedReading> other, double life, double stretch)
    {
        var age = seen[^1].Time;
        var path = MathNet.Numerics.Interpolate.Linear(other.Select(reading => stretch * reading.Time), other.Select(reading => reading.Value));
        double At(double time) => path.Interpolate(Math.Clamp(time, stretch * other[0].Time, stretch * other[^1].Time));
        return Enumerable.Range(-SlidesEachWay, 2 * SlidesEachWay + 1).Select(step => MostSlide * age * step / SlidesEachWay)
            .Select(slide => (Distance: seen.Average(reading => Math.Pow(reading.Value - At(reading.Time + slide), 2)), Left: stretch * life - age - slide))
            .Select(match => match.Left > 0 ? match : match with { Distance = double.MaxValue })
            .MinBy(match => (match.Distance, -match.Left));
    }

    /// <summary>The logarithm of life as a linear function of the numeric conditions, by least squares.</summary>
    private static Func<WearUnit, double> Regression(IReadOnlyList<(WearUnit Unit, double Life)> past)
    {
        static Vector<double> Row(WearUnit unit) => CreateVector.DenseOfEnumerable(
            unit.Conditions.TakeLast(1).SelectMany(last => last.Values).Select(condition => condition.Number).OfType<double>().Append(1));
        var coefficients = CreateMatrix.DenseOfRowVectors(past.Select(other => Row(other.Unit))).PseudoInverse()
            * CreateVector.DenseOfEnumerable(past.Select(other => Math.Log(other.Life)));
        return unit => Row(unit) * coefficients;
    }
}
