using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Estimation.Wear.Screening;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Estimation.Wear.Recording;

/// <summary>A machine's recent lives in bounded memory. The older a life, the fewer of its points are kept.</summary>
internal sealed class WearRecord
{
    // A trade of accuracy against the time of a refit and the size of the state, which the wear-speed benchmark shows.
    private const int PointsInLife = 64;
    private const int PointsInAll = 360;
    private const int MostLives = 64;

    // After its first points, a life that shows no wear gets one each time its age grows by about a third. Empirical.
    private const int DenseStart = 8;
    private const double QuietGrowth = 3;

    /// <summary>The first, the last and one between: the fewest that can show a curve.</summary>
    private const int FewestInLife = 3;

    // Merging leaves at most this many stints to a point, and leaves the latest alone, since a report may yet name their product.
    private const int StintsPerPoint = 2;
    private const int OpenStints = 16;

    /// <summary>Oldest first; the last is the present one.</summary>
    public List<RecordedLife> Lives { get; set; } = [new() { Start = LifeStart.UnknownAge }];

    /// <summary>The running time from which the present life's ages count.</summary>
    public double? Born { get; set; }

    /// <summary>The running time of the last accepted reading, or of the renewal.</summary>
    public double LastTime { get; set; }

    /// <summary>Whether the fit has seen fewer readings than the sensor gave.</summary>
    public bool IsThinned { get; set; }

    public ConditionLog Conditions { get; set; } = new();

    public RecordedLife Present => Lives[^1];

    /// <summary>Up to its last reading; 0 in the first life.</summary>
    public double PreviousLifeLength => Lives is [.., { Points: [.., var last] }, _] ? last.Age : 0;

    /// <summary>Returns whether the reading opened a new point.</summary>
    /// <param name="isQuiet">The life has hardly worn yet, so points may grow sparser without loss.</param>
    /// <param name="isJump">The reading must not be averaged with those before it.</param>
    /// <param name="flatUnder">Given on a machine whose lives read flat at first, to find this one's onset.</param>
    public bool Add(double runningTime, double reading, bool isQuiet, bool isJump, WearPrior? flatUnder)
    {
        Born ??= runningTime;
        var (life, age) = (Present, runningTime - Born.Value);
        var spacing = isJump ? 0 : Math.Max(life.Spacing, isQuiet && life.Points.Count >= DenseStart ? age / QuietGrowth : 0);
        var opened = life.Add(age, reading, runningTime - LastTime, spacing);
        (LastTime, IsThinned) = (runningTime, IsThinned || !opened);
        if (life.Points.Count > PointsInLife)
        {
            life.Halve(flatUnder is null ? 0 : PresentTrace(flatUnder, findOnset: true).Onset?.Age ?? 0);
            IsThinned = true;
        }

        return opened;
    }

    /// <param name="hasOnsets">Whether the machine's lives read flat at first.</param>
    public void BeginLife(double runningTime, LifeStart start, WearPrior prior, bool hasOnsets)
    {
        Present.Onset = PresentTrace(prior, findOnset: true).Onset is { } onset ? PackedOnset.Pack(onset with { Level = prior.ReadingAt(onset.Level) }) : null;
        EndStint(Math.Max(runningTime, LastTime));
        var spacing = Present.Spacing / 2;
        if (Present.Points.Count == 0)
        {
            spacing = Present.Spacing;
            Lives.RemoveAt(Lives.Count - 1);
        }

        Lives.RemoveRange(0, Math.Max(0, Lives.Count + 1 - MostLives));
        while (Lives.Sum(life => life.Points.Count) > PointsInAll - PointsInLife)
        {
            var oldest = Lives.First(life => life.Points.Count > FewestInLife);
            oldest.Halve(hasOnsets ? oldest.Trace(prior).Onset?.Age ?? 0 : 0);
            MergeStints(oldest, keepFrom: double.PositiveInfinity);
            IsThinned = true;
        }

        Lives.Add(new RecordedLife { Start = start, Spacing = spacing });
        (Born, LastTime) = (runningTime, runningTime);
    }

    /// <summary>Sets a condition from a running time on, which may lie in the past of the present life.</summary>
    /// <param name="term">As <see cref="Register"/> gave it.</param>
    public void Set(Condition condition, int? term, double since)
    {
        var (values, stints, age) = (Conditions.With(Conditions.Present, condition, term), Present.Stints, since - Born ?? 0);
        var first = stints.FindIndex(stint => stint.Until > age);
        if (first < 0 && !values.AsSpan().SequenceEqual(Conditions.Present))
        {
            EndStint(since);
        }
        else if (first >= 0)
        {
            if (age > (first == 0 ? 0 : stints[first - 1].Until))
            {
                stints.Insert(first, stints[first++] with { Until = age });
            }

            for (var later = first; later < stints.Count; later++)
            {
                stints[later] = stints[later] with { Means = Conditions.With(stints[later].Means, condition, term) };
            }
        }

        Conditions.Present = values;
        if (stints.Count > StintsPerPoint * (Present.Points.Count + 1) + OpenStints)
        {
            MergeStints(Present, keepFrom: stints[^OpenStints].Until);
        }
    }

    /// <inheritdoc cref="ConditionLog.Register"/>
    /// <param name="since">Until this running time, a new number was not known.</param>
    public (int Term, bool IsNew)? Register(Condition condition, double since, Func<int, bool> isInUse)
    {
        if (condition.Text is null && !Conditions.Terms.Exists(term => term.Text is null && term.IsOf(condition.Name)))
        {
            EndStint(since);
        }

        return Conditions.Register(condition, term =>
            isInUse(term) || Lives.Exists(life => life.Stints.Exists(stint => stint.Means.ElementAtOrDefault(term) > 0)));
    }

    /// <summary>Takes back the present life's points after a running time.</summary>
    public void ForgetAfter(double runningTime)
    {
        Present.Points.RemoveAll(point => point.Age > runningTime - Born);
        LastTime = Born + (Present.Points.Count > 0 ? Present.Points[^1].Age : 0) ?? LastTime;
    }

    /// <summary>Takes back the last point, of two or more.</summary>
    public void Retract()
    {
        Present.Points.RemoveAt(Present.Points.Count - 1);
        LastTime = Born!.Value + Present.Points[^1].Age;
    }

    public List<LifeTrace> Traces(WearPrior prior)
    {
        var traces = Screen(Lives.ConvertAll(life => life.Trace(prior)));
        traces[^1] = AsPresent(traces[^1], prior, findOnset: true);
        return traces;
    }

    public LifeTrace PresentTrace(WearPrior prior, bool findOnset) => AsPresent(Screen([Present.Trace(prior)])[0], prior, findOnset);

    /// <summary>Those of the present life, with the one that goes on.</summary>
    public IReadOnlyList<Stint> PresentStints() => Conditions.Terms.Count == 0 ? [] : [.. Present.Stints, new Stint(double.MaxValue, Conditions.Present)];

    private LifeTrace AsPresent(LifeTrace life, WearPrior prior, bool findOnset) => life with
    {
        Stints = PresentStints(),
        Onset = findOnset ? Onset.Find(life, prior.Limit ?? life.Points.Select(point => point.Value).DefaultIfEmpty().Max()) : null,
    };

    private void EndStint(double runningTime)
    {
        if (Conditions.Terms.Count > 0 && runningTime - Born is { } age && age > (Present.Stints is [.., var last] ? last.Until : 0))
        {
            Present.Stints.Add(new Stint(age, Conditions.Present));
        }
    }

    private void MergeStints(RecordedLife life, double keepFrom) =>
        life.Stints = Stint.Merge(life.Stints, Conditions.Terms, life.Points.Select(point => point.Age), keepFrom);

    private static List<LifeTrace> Screen(List<LifeTrace> lives) => SpikeFilter.Remove(lives).ConvertAll(OversamplingFilter.Thin);
}
