using DigitalTwin.Connectors.Files;
using DigitalTwin.Connectors.Files.Histories;
using DigitalTwin.Core.Estimation.Wear.Studies;

namespace DigitalTwin.Testing.Wear;

/// <summary>A public data set, with the level at which its units count as failed.</summary>
internal sealed record LifeData(string File, double Level, params string[] Conditions)
{
    public static IReadOnlyList<LifeData> All { get; } =
    [
        new("wear/alloy_a", 1.6), new("wear/cylinder_liner", 4), new("wear/gaas_laser", 10), new("wear/luh_milling", 150), new("wear/nasa_battery", 1.4),
        new("wear/nasa_milling", 0.7), new("wear/qit_cemc", 0.3),
        new("conditions/device_b", 0.8, "celsius"), new("conditions/filter_esslingen", 600, "feed"),
        new("conditions/nasa_milling_conditions", 0.45, "depth", "feed", "steel"),
        new("onset/calce", 0.77), new("onset/femto", 1.25), new("onset/ims", 0.2),
    ];

    public string Name => Path.GetFileNameWithoutExtension(File);

    public List<WearUnit> Read() => WearHistoryFile.Read(
        Path.HasExtension(File) ? File : PublicData.File(File + ".csv"),
        new HistoryFileOptions { Columns = Conditions.Length == 0 ? [] : new Dictionary<string, string[]> { [Roles.Condition.Name] = Conditions } })
        .ToWearUnits();
}

/// <summary>Cuts each unit that failed at 50% and at 80% of its life, and forecasts its remaining life from all that remains.</summary>
/// <param name="Peer">Empty where too few other units failed for the peer to answer.</param>
/// <param name="Highest">The largest forecast of a later reading, over the largest value in the file.</param>
internal sealed record LifeTrial(ForecastScore Ours, ForecastScore Peer, ForecastScore CappedPeer, double Highest)
{
    // Each cut needs a fit of its own. With more failures than this, several units are cut at once, for both methods alike.
    private const int MostLeftOutAlone = 20;
    private const int Folds = 5;

    private static readonly double[] Cuts = [0.5, 0.8];

    public double? LossRatio => Peer.Count > 0 ? Ours.Loss / Peer.Loss : null;

    public double? CappedLossRatio => Peer.Count > 0 ? Ours.Loss / CappedPeer.Loss : null;

    public static LifeTrial Of(List<WearUnit> units, double level)
    {
        var failed = units.Select(unit => (Unit: unit, Life: LifeOf(unit, level))).Where(each => each.Life > 0).ToList();
        var (ours, peer, capped, highest) = (new ForecastScore(), new ForecastScore(), new ForecastScore(), 0.0);
        var folds = failed.Index().GroupBy(each => each.Index % (failed.Count > MostLeftOutAlone ? Folds : failed.Count), each => each.Item);
        foreach (var (fold, cut) in folds.SelectMany(fold => Cuts.Select(cut => (fold.ToList(), cut))))
        {
            var seen = fold.Select(each => (each.Unit, each.Life, Seen: Until(each.Unit, cut * each.Life)))
                .Where(each => each.Seen.Readings is [.., { Time: > 0 }])
                .ToDictionary(each => each.Unit);
            var study = WearStudy.Of(units.ConvertAll(unit => seen.TryGetValue(unit, out var part) ? part.Seen : unit), level);
            var others = failed.FindAll(other => !seen.ContainsKey(other.Unit));
            foreach (var (unit, life, part) in seen.Values)
            {
                var (belief, age) = (study.Units[units.IndexOf(unit)].Belief(), part.Readings[^1].Time);
                ours.Add(belief.RemainingLife(), life - age, life);
                if (others.Count >= 2)
                {
                    var simple = SimilarityPeer.RemainingLife(part, others);
                    peer.Add(simple.Band, life - age, life);
                    capped.Add(simple.Capped, life - age, life);
                }

                highest = Math.Max(highest, belief.Forecast(unit.Readings[^1].Time - age).P90);
            }
        }

        return new LifeTrial(ours, peer, capped, highest / units.Max(unit => unit.Readings.Max(reading => reading.Value)));
    }

    private static WearUnit Until(WearUnit unit, double time) => unit with
    {
        Readings = [.. unit.Readings.Where(reading => reading.Time <= time)],
        Conditions = [.. unit.Conditions.Where(conditions => conditions.Time <= time)],
    };

    /// <summary>Where the line between readings first meets the level; 0 if it never does.</summary>
    private static double LifeOf(WearUnit unit, double level) => unit.Readings.Zip(unit.Readings.Skip(1))
        .Where(pair => (pair.First.Value - level) * (pair.Second.Value - level) <= 0 && pair.First.Value != level)
        .Select(pair => double.Lerp(pair.First.Time, pair.Second.Time, (level - pair.First.Value) / (pair.Second.Value - pair.First.Value)))
        .FirstOrDefault();
}
