using DigitalTwin.Core.Estimation.Wear.Likelihood;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear.Onsets;

/// <summary>The ages at which lives that read flat at first began to wear, and the ages that others reached without.</summary>
/// <param name="Level">The usual progress before the onset.</param>
/// <param name="Noise">The usual standard deviation of the readings about it.</param>
/// <remarks>The delay-time model with a visible defect: Christer, "Developments in delay time analysis for modelling plant maintenance".</remarks>
internal sealed record OnsetTimes(double[] Seen, double[] Unseen, double Level, double Noise)
{
    // Wear counts as having an onset by these empirical tests. It has been flat for so many readings, in all and in a life,
    private const int FewestFlat = 8;
    private const double FewestFlatInLife = 3;

    // it crept at under this share of its later rate, and by under this share of its later rise,
    private const double MostCreep = 0.15;

    // and it was flat for longer than a power of age can follow, or for a good part of the time and then turned too sharply for one.
    private const double MostOfLife = 0.6;
    private const double PartOfLife = 0.2;
    private const double Sharp = 0.07;

    /// <summary>Flat readings stay within this many standard deviations of their level.</summary>
    private const double HarmlessDeviations = 3;

    /// <summary>A relative difference that floating-point error could make.</summary>
    private const double SameAge = 1e-9;

    private (double Shape, double Scale)? _likeliest;

    /// <summary>The progress that a usual life has read at while it was flat. A rise that stays under it is no sign of an onset.</summary>
    public double Harmless { get; init; }

    /// <summary>Null where the lives show no onset. A last life that is still flat is left out if it is the present one.</summary>
    public static OnsetTimes? Of(List<LifeTrace> lives, bool isLastPresent)
    {
        var risen = lives.FindAll(life => life.Onset is not null && life.Last.Age > life.Onset.Age);
        double Sum(Func<Onset, WearPoint, double> figure) => risen.Sum(life => figure(life.Onset!, life.Last));

        var (flatTime, time) = (Sum((onset, _) => onset.Age), Sum((_, end) => end.Age));
        var (creep, rise) = (Sum((onset, _) => onset.Creep), Sum((onset, end) => end.Value - onset.Level));
        var isFlat = Sum((onset, _) => onset.FlatPoints) >= Math.Max(FewestFlat, FewestFlatInLife * risen.Count)
            && creep < MostCreep * rise * Math.Min(1, flatTime / (time - flatTime));
        var isSharp = flatTime > PartOfLife * time && Sum((onset, end) => onset.Sharpness * (end.Value - onset.Level)) > Sharp * rise;
        if (!isFlat || !(isSharp || flatTime > MostOfLife * time))
        {
            return null;
        }

        var waiting = lives.SkipLast(isLastPresent ? 1 : 0).Where(life => life.Onset is null && life.Last.Age > 0).ToList();
        var noise = risen.Select(life => life.Onset!.Scatter).Median();
        return new OnsetTimes(
            [.. risen.Select(life => life.Onset!.Age).Where(age => age > 0)],
            [.. waiting.Select(life => life.Last.Age)],
            Sum((onset, _) => onset.Level) / risen.Count,
            noise)
        {
            Harmless = risen.Select(life => life.Onset!.Level).Concat(waiting.Select(life => life.Last.Value)).Median() + HarmlessDeviations * noise,
        };
    }

    /// <summary>With the lives of like machines.</summary>
    public OnsetTimes Joined(IEnumerable<OnsetTimes> others) =>
        others.Aggregate(this, (all, other) => all.With([.. all.Seen, .. other.Seen], [.. all.Unseen, .. other.Unseen]));

    /// <summary>In units of time that are so many times as long.</summary>
    public OnsetTimes Over(double unit) =>
        unit == 1 ? this : With(Array.ConvertAll(Seen, age => age / unit), Array.ConvertAll(Unseen, age => age / unit));

    /// <summary>Without a life that has reached this age, so that its own forecast does not count it twice.</summary>
    public OnsetTimes Without(double age) => Array.FindIndex(Unseen, other => Math.Abs(other - age) <= SameAge * age) is >= 0 and var index
        ? With(Seen, [.. Unseen.Where((_, other) => other != index)])
        : this;

    /// <summary>Of a life's onset, or of its lack so far, under the likeliest Weibull distribution.</summary>
    /// <param name="errors">Gets a score whose slope gives the information in an onset, as one-step errors do for readings.</param>
    public double LogLikelihood(LifeTrace life, List<double>? errors)
    {
        var (shape, scale) = _likeliest ??= OnsetWait.Likeliest(this);
        var logHazard = shape * Math.Log(Math.Max(life.Onset?.Age ?? life.Last.Age, double.Epsilon) / scale);
        if (life.Onset is not { Age: > 0 })
        {
            return -Math.Exp(logHazard);
        }

        errors?.Add(logHazard);
        return logHazard - Math.Exp(logHazard);
    }

    private OnsetTimes With(double[] seen, double[] unseen) => new(seen, unseen, Level, Noise) { Harmless = Harmless };
}
