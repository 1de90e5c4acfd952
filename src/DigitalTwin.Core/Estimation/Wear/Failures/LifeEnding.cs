using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear.Failures;

/// <summary>How a life ended, or several that were maintained at nearly one wear. Levels are raw readings, so that they outlast a change of keys.</summary>
/// <param name="Sound">The wear up to which it surely had not failed.</param>
/// <param name="Reached">The most wear that it can have had at its end.</param>
/// <param name="Time">Its running time, or the sum of theirs.</param>
/// <param name="LastStretch">If it failed, the running time between the two levels; otherwise 0.</param>
internal sealed record LifeEnding(double Sound, double Reached, double Time, double LastStretch, int Lives = 1)
{
    /// <summary>The wear lies within this many standard deviations of a reading, or of what was expected since.</summary>
    private const double Deviations = 2;

    /// <summary>No reading is trusted more closely than this share of the way to failure.</summary>
    private const double LeastError = 0.005;

    /// <summary>A reading this near the end, as a share of the step before it, may have been taken after the failure.</summary>
    private const double AtEnd = 0.1;

    public bool HasFailed => LastStretch > 0;

    /// <summary>Null for a life that was never read while it ran.</summary>
    /// <param name="points">Its readings, as progress.</param>
    public static LifeEnding? Of(WearPrior prior, WearPoint[] points, double age, in ExpectedReading expected, bool hasFailed)
    {
        if (points is not [.., var last] || !(age > 0))
        {
            return null;
        }

        var error = Math.Max(Deviations * expected.Noise, LeastError * expected.Distance);
        if (!hasFailed)
        {
            var level = prior.ReadingAt(last.Value - error);
            return new LifeEnding(level, level, age, 0);
        }

        var before = points.Length > 1 ? points[^2] : new WearPoint(0, expected.Start);
        var sound = age - last.Age <= AtEnd * (last.Age - before.Age) ? before : last;
        var unread = expected.Process is null
            ? Math.Max(0, last.Value) * (age - last.Age) / Math.Max(last.Age, age - last.Age)
            : expected.Increment(age - last.Age);
        var reached = Math.Max(last.Value, sound.Value) + unread + Deviations * Math.Sqrt(unread * (expected.Process?.Scale ?? unread)) + error;

        // The sensor's error widens the stretch in time as it does in wear.
        var stretch = Math.Min(age, age - sound.Age + age * 2 * error / Math.Max(reached, error));
        return new LifeEnding(prior.ReadingAt(sound.Value - error), prior.ReadingAt(reached), age, stretch);
    }

    public LifeEnding AsSound() => this with { Reached = Sound, LastStretch = 0 };
}
