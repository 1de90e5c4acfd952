namespace DigitalTwin.Core.Estimation.Wear;

/// <param name="Born">The unit's time from which its last life's ages count.</param>
/// <param name="End">The time of its last reading.</param>
/// <param name="Belief">Works out what is known of the unit at that time.</param>
internal sealed record StudiedUnit(string Name, int Readings, double Born, double End, Func<WearBelief> Belief);

/// <summary>A wear model fitted to a whole history at once: every unit informs the process, and each has a belief of its own.</summary>
/// <param name="Summary">Null where the history does not determine a process; <paramref name="Reason"/> then says why.</param>
internal sealed record WearStudy(WearPrior Levels, string Model, string Reason, WearSummary? Summary, IReadOnlyList<StudiedUnit> Units, IReadOnlyList<Warning> Warnings)
{
    /// <summary>What the fit is worth as a machine's prior. It is capped, since the next machine is never quite the same.</summary>
    public int Strength => Summary is null ? 0 : (int)Math.Clamp(Math.Min(0.64 / Summary.MeanRate.Variance, 2 / Summary.Scale.Variance), 1, 20);

    /// <summary>With the worker's own model.</summary>
    /// <param name="units">At least one, each with a reading.</param>
    public static WearStudy Of(IReadOnlyList<WearUnit> units, double? failureLevel = null, double? newLevel = null)
    {
        var levels = UnitScreening.Levels(units, failureLevel, newLevel);
        var screened = UnitScreening.Screen(units, levels, newLevel is not null);
        var sample = new WearSample(screened.SelectMany(unit => unit.Lives), levels, screened.Select(unit => unit.Noise).OfType<NoiseEvidence>().MinBy(noise => noise.RelativeError));
        var fit = WearFit.Of(sample, earlier: null, breadth: sample.Increments > 1000 ? 1 : 3, keep: 12);
        var knowledge = fit is null ? null : new ProcessKnowledge(fit, levels, Deviates.Many, PeerShift.None);
        var studied = screened.Zip(units, (unit, raw) =>
            new StudiedUnit(unit.Name, raw.Readings.Count, unit.Born, unit.End, () => new WearBelief(levels, knowledge, unit.Lives[^1], unit.End - unit.Born)));
        return knowledge is null
            ? Undetermined(levels, units, [.. studied])
            : new WearStudy(levels, knowledge.Model, knowledge.Reason(), knowledge.Summary, [.. studied], [.. Caveats(screened, knowledge), .. knowledge.Warnings(levels)]);
    }

    public static WearStudy Undetermined(WearPrior levels, IReadOnlyList<WearUnit> units, IReadOnlyList<StudiedUnit> studied, Warning? otherCause = null)
    {
        var points = units.Select(unit => unit.Points()).ToList();
        var increments = points.Sum(unit => unit.Length - 1);
        var cause = increments < 2
            ? new Warning("too-little-data", $"A fit needs at least two changes between readings of one unit at different times, and there {(increments == 0 ? "are none" : "is one")}.")
            : points.TrueForAll(unit => unit.All(point => point.Value == unit[0].Value))
                ? new Warning("constant-signal", "No unit's reading ever changes. Either nothing has worn by a step that the sensor can show, or the sensor is stuck.")
                : otherCause ?? new Warning("no-wear-seen", "The readings show no wear beyond their noise. A longer history is needed.");
        return new WearStudy(levels, "none", "The readings do not determine a wear process.", null, studied, [cause]);
    }

    private static IEnumerable<Warning> Caveats(List<UnitLives> units, ProcessKnowledge knowledge)
    {
        if (units.FindAll(unit => unit.Spikes > 0) is [_, ..] spiked)
        {
            yield return new Warning("spikes-ignored", $"Lone readings far from their neighbours were left out: {spiked.Sum(unit => unit.Spikes)}, in {Names(spiked)}.");
        }

        if (units.FindAll(unit => unit.Lives.Count > 1) is [_, ..] renewed)
        {
            yield return new Warning("renewal-inferred", $"Lasting drops in wear were taken as the start of a new life: {renewed.Sum(unit => unit.Lives.Count - 1)}, in {Names(renewed)}.");
        }

        var rate = knowledge.Summary.MeanRate.ToInterval();
        if (knowledge.Fit.Increments < 20 || rate.Upper > 2 * rate.Lower)
        {
            yield return new Warning("little-data", "The history is too short, or has too few lives, to fix the estimates closely. Go by the intervals.");
        }

        if (knowledge.Likeliest.PaceSpread > 0.5)
        {
            yield return new Warning("units-differ", "The units wear at very different speeds, so no one process stands for them all. If they ran under different conditions, fit each group apart.");
        }
    }

    private static string Names(List<UnitLives> units) =>
        string.Join(", ", units.Take(5).Select(unit => unit.Name)) + (units.Count > 5 ? $" and {units.Count - 5} more" : "");
}
