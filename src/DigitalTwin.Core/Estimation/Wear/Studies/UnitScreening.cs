using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Estimation.Wear.Recording;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <summary>The lives found in one unit's readings.</summary>
/// <param name="Born">The unit's time from which the last life's ages count.</param>
/// <param name="End">The time of the unit's last reading.</param>
/// <param name="Spikes">How many readings were left out.</param>
/// <param name="EndsInLeap">Its last reading is among them, and shows more wear: a spike, or a sudden failure that no later reading confirms.</param>
/// <param name="Noise">Measured before thinning, where the unit had to be thinned.</param>
internal sealed record UnitLives(string Name, List<LifeTrace> Lives, double Born, double End, int Spikes, bool EndsInLeap, NoiseEvidence? Noise);

/// <summary>Does for a finished history, with hindsight, what the worker does as readings arrive: finds spikes and unreported renewals.</summary>
/// <remarks>The thresholds are empirical.</remarks>
internal static class UnitScreening
{
    /// <summary>Points in all; longer histories are thinned as a stream would be.</summary>
    private const int MostPoints = 4000;

    private const int FewestInLife = 12;
    private const int MostInUnit = 400;

    // The least fall of a renewal: in usual steps, and as a share of the range.
    private const double RenewalSteps = 4;
    private const double RenewalShare = 0.35;

    /// <summary>Where thinning keeps under one point in so many, the noise is measured before it.</summary>
    private const int HeavyThinning = 4;

    /// <summary>Times are ages unless a unit starts later than this many times the longest unit's duration.</summary>
    private const double LatestStart = 1.5;

    // A last reading is a spike, in a life of enough points, if it falls or rises this far. A rise after a longer gap may be wear.
    private const int FewestForWildEnd = 8;
    private const double WildFallSteps = 10;
    private const double WildRiseSteps = 20;
    private const double WildRiseRanges = 2;
    private const double UsualGaps = 3;

    /// <param name="conditions">Gets the terms of the units' conditions.</param>
    public static List<UnitLives> Screen(IReadOnlyList<WearUnit> units, WearPrior prior, bool isNewLevelGiven, ConditionLog conditions)
    {
        var points = units.Select(unit => unit.Points()).ToList();
        var areAges = AreAges(points);
        var startsAlike = points.Count > 1 && points.TrueForAll(unit => unit[0].Value == prior.Origin);
        var start = isNewLevelGiven && areAges || startsAlike || prior.Origin == 0 && areAges ? LifeStart.Renewed : LifeStart.UnknownLevel;
        var births = points.ConvertAll(unit => areAges ? 0 : unit[0].Age);
        var raw = points.Zip(births, (unit, born) => LifeTrace.Of(start, unit.Select(point => point with { Age = point.Age - born }), prior))
            .Select((life, i) => life with { Stints = Stints(units[i], births[i], conditions) })
            .ToList();
        var usualStep = SpikeFilter.UsualStep(raw);
        var clean = SpikeFilter.Remove(raw).ConvertAll(life => WithoutWildEnd(life, usualStep));
        var range = clean.Max(life => life.Points.Select(point => point.Value).DefaultIfEmpty().Max() - life.First.Value);
        var most = Math.Clamp(MostPoints / units.Count, FewestInLife, MostInUnit);
        return [.. clean.Select((life, i) =>
        {
            var (lives, born) = RenewalDetector.Split(life, Math.Max(RenewalSteps * usualStep, RenewalShare * range));
            var spikes = raw[i].Points.Length - life.Points.Length;
            var thinned = lives.ConvertAll(part => OversamplingFilter.Thin(Thin(part, Math.Max(FewestInLife, most / lives.Count))));
            thinned = thinned.ConvertAll(part => part with { Onset = Onset.Find(part, prior.Limit ?? range) });
            var noise = life.Points.Length > HeavyThinning * most ? NoiseOf(lives) : null;
            var endsInLeap = raw[i].Points is [.., var read] && life.Points is [.., var kept] && read.Age > kept.Age && read.Value > kept.Value;
            return new UnitLives(units[i].Name, thinned, births[i] + born, points[i][^1].Age, spikes, endsInLeap, noise);
        })];
    }

    /// <summary>Whether times count from each unit's start. If units begin far later than any lasts, they are on some other clock.</summary>
    public static bool AreAges(List<WearPoint[]> units)
    {
        var longest = units.Max(unit => unit[^1].Age - unit[0].Age);
        return units.TrueForAll(unit => unit[0].Age >= 0 && (longest == 0 || unit[0].Age <= LatestStart * longest));
    }

    private static List<Stint> Stints(WearUnit unit, double born, ConditionLog log)
    {
        var stints = new List<Stint>();
        foreach (var (time, values) in unit.Conditions)
        {
            foreach (var condition in values)
            {
                var term = log.Register(condition, isInUse: _ => true)?.Term;
                log.Present = log.With(log.Present, condition, term);
            }

            if (stints is [.., var last] && last.Means.AsSpan().SequenceEqual(log.Present))
            {
                stints.RemoveAt(stints.Count - 1);
            }

            stints.Add(new Stint(time - born, log.Present));
        }

        return stints;
    }

    /// <summary>The last reading has one neighbour, so only a move against the wear, or a wild one, shows a spike.</summary>
    private static LifeTrace WithoutWildEnd(LifeTrace life, double usualStep)
    {
        if (life.Points.Length < FewestForWildEnd || usualStep == 0)
        {
            return life;
        }

        var points = life.Points;
        var range = points[1..^1].Max(point => point.Value) - points[1..^1].Min(point => point.Value);
        var last = points[^1].Value - points[^2].Value;
        var isUsualGap = points[^1].Age - points[^2].Age < UsualGaps * (points[^2].Age - points[0].Age) / (points.Length - 2);
        var wildLast = last < -WildFallSteps * usualStep || isUsualGap && last > Math.Max(WildRiseSteps * usualStep, WildRiseRanges * range);
        return life with { Points = points[..^(wildLast ? 1 : 0)] };
    }

    private static NoiseEvidence? NoiseOf(List<LifeTrace> lives)
    {
        var sensor = new SensorStatistics();
        foreach (var life in lives)
        {
            foreach (var step in life.Steps())
            {
                sensor.Add(step.Increment - step.Duration * life.Increment / life.Duration);
            }
        }

        return sensor.Evidence();
    }

    private static LifeTrace Thin(LifeTrace life, int most)
    {
        if (life.Points.Length <= most)
        {
            return life;
        }

        var (record, previous) = (new RecordedLife(), life.Points[0].Age);
        foreach (var point in life.Points)
        {
            record.Add(point.Age, point.Value, point.Age - previous, life.Duration / most);
            previous = point.Age;
        }

        return life with { Points = [.. record.Points] };
    }
}
