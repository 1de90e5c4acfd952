using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Forecasting;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>The first three moments of a reading's forecast.</summary>
internal readonly record struct ReadingMoments(double Mean, double Variance, double Third);

/// <summary>
/// A forecast of a coming reading, kept until one comes to check it. Nobody knows when that will be, so it is made for now, for the
/// expected run and for twice that. The mean and the variance are nearly parabolas in time, and are interpolated as such.
/// </summary>
/// <param name="From">The running time at which it was made.</param>
internal sealed record ReadingForecast(double From, double Run, ReadingMoments[] Ahead)
{
    /// <summary>A forecast reaches at least this share of a life ahead. Nearer than that it would only test the noise.</summary>
    public const double LeastShareOfLife = 0.02;

    /// <summary>The range of runs, as multiples of the expected one, that the parabolas are trusted over; an empirical choice.</summary>
    private const double Soonest = 0.4;
    private const double Latest = 3;

    /// <summary>Of the conditions that it is for.</summary>
    public double Speed { get; init; } = 1;

    public static ReadingForecast Of(WearBelief belief, double now, double run) =>
        new(now, run, [.. Enumerable.Range(0, 3).Select(runs => MomentsOf(belief.Reading(runs * run)))]) { Speed = belief.Conditions?.Speed ?? 1 };

    public bool IsDue(double now) => now - From >= Soonest * Run;

    /// <param name="rounding">How far the true reading may lie from the one that was sent.</param>
    public void Check(double now, double progress, double rounding, ForecastRecord record)
    {
        var runs = (now - From) / Run;
        if (runs <= Latest)
        {
            // Lagrange's weights for the points 0, 1 and 2.
            double At(Func<ReadingMoments, double> moment) =>
                (runs - 1) * (runs - 2) / 2 * moment(Ahead[0]) + runs * (2 - runs) * moment(Ahead[1]) + runs * (runs - 1) / 2 * moment(Ahead[2]);
            var reading = ShiftedGamma.WithMoments(At(each => each.Mean), Math.Max(0, At(each => each.Variance)), At(each => each.Third));
            record.Check(below: 1 - reading.Reaches(progress - rounding), above: reading.Reaches(progress + rounding));
        }
    }

    private static ReadingMoments MomentsOf(ShiftedGamma level) =>
        new(level.Mean, level.Deviation * level.Deviation, 2 * Math.Pow(level.Deviation, 3) / Math.Sqrt(level.Shape));
}
