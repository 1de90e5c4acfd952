namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>The worker's wear model, fitted to a whole history at once: every unit informs the process, and each has a belief of its own.</summary>
internal sealed class WearStudy
{
    private readonly WearKnowledge? knowledge;

    /// <param name="units">At least one, each with a reading.</param>
    public WearStudy(IReadOnlyList<WearUnit> units, double? failureLevel = null, double? newLevel = null)
    {
        Levels = UnitScreening.Levels(units, failureLevel, newLevel);
        Units = UnitScreening.Screen(units, Levels, newLevel is not null);

        // In an order of their own, so that the order of a file's rows cannot change the last digit.
        var sample = new WearSample(Units.OrderBy(unit => unit.Name, StringComparer.Ordinal).SelectMany(unit => unit.Lives), Levels);
        Increments = sample.Increments;
        var fit = WearFit.Of(sample, earlier: null, breadth: sample.Increments > 1500 ? 1 : 3, keep: 12);
        knowledge = fit is null ? null : new WearKnowledge(fit, Levels, Deviates.Many, PeerShift.None);
    }

    public WearPrior Levels { get; }

    public IReadOnlyList<UnitLives> Units { get; }

    public int Increments { get; }

    public WearFit? Fit => knowledge?.Fit;

    /// <summary>As of the unit's last reading.</summary>
    public WearBelief BeliefOf(UnitLives unit) => new(Levels, knowledge, unit.Lives[^1], unit.End - unit.Born)
    {
        Confidence = knowledge is { IsSettled: true } ? Confidence.Settled : Confidence.Learning,
    };

    public IEnumerable<Warning> Warnings()
    {
        if (Units.Where(unit => unit.Spikes > 0).ToList() is [_, ..] spiked)
        {
            yield return new Warning("spikes-ignored", $"{spiked.Sum(unit => unit.Spikes)} lone reading(s) far from their neighbours were left out, in {Names(spiked)}.");
        }

        if (Units.Where(unit => unit.Lives.Count > 1).ToList() is [_, ..] renewed)
        {
            yield return new Warning("renewal-inferred", $"Wear dropped and stayed down {renewed.Sum(unit => unit.Lives.Count - 1)} time(s), in {Names(renewed)}. Each drop is taken as the start of a new life.");
        }

        if (knowledge is { IsSettled: false })
        {
            yield return new Warning("little-data", $"{Increments} increments over {knowledge.Fit.Lives} life or lives leave the estimates uncertain. Go by the intervals.");
        }

        foreach (var warning in knowledge?.Warnings(Levels) ?? [])
        {
            yield return warning;
        }
    }

    private static string Names(List<UnitLives> units) =>
        string.Join(", ", units.Take(5).Select(unit => unit.Name)) + (units.Count > 5 ? $" and {units.Count - 5} more" : "");
}
