using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Likeness;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <param name="Born">The unit's time from which its last life's ages count.</param>
/// <param name="End">The time of its last reading.</param>
/// <param name="Belief">Works out what is known of the unit at that time.</param>
internal sealed record StudiedUnit(string Name, int Readings, double Born, double End, Func<WearBelief> Belief);

/// <summary>A wear model fitted to a whole history at once: every unit informs the process, and each has a belief of its own.</summary>
/// <param name="Summary">Null where the history does not determine a process; <paramref name="Reason"/> then says why.</param>
internal sealed record WearStudy(
    WearPrior Levels, string Model, string Reason, WearSummary? Summary, IReadOnlyList<StudiedUnit> Units, IReadOnlyList<Warning> Warnings)
{
    /// <summary>In observations. It leaves the rate of the next machine open by about 18%.</summary>
    private const int MostStrength = 20;

    // A file is fitted once, so it affords a wider search than the worker's, unless it has this many increments.
    private const int Breadth = 3;
    private const int ModelsKept = 12;
    private const int LargeSample = 1000;

    /// <summary>Of fitting the conditions and the process in turn. The first takes out most of their effect, and the last hardly moves it.</summary>
    private const int ConditionRounds = 3;

    // Warnings begin where the rate is not known to a factor of two, and where 95% of paces span a factor of seven.
    private const double WideInterval = 2;
    private const double WideSpread = 0.5;

    public IReadOnlyList<ConditionEffect> Effects { get; init; } = [];

    /// <summary>Says so if a named condition has taught nothing.</summary>
    public WearStudy Noting(IReadOnlyList<WearUnit> units) =>
        units.SelectMany(unit => unit.Conditions.Take(1)).SelectMany(row => row.Values).Select(condition => condition.Name).Distinct()
            .Except(Effects.Select(effect => effect.Condition)).ToList() is [_, ..] unused
            ? this with
            {
                Warnings = [.. Warnings,
                    new("condition-unused", $"No effect was fitted for {Listing.Of(unused)}: it never varies, or this model has no conditions.")],
            }
            : this;

    /// <summary>What the fit is worth as a machine's prior. It is capped, since the next machine is never quite the same.</summary>
    public int Strength =>
        Summary is null ? 0 : (int)Math.Clamp(ParameterPriors.StrengthOf(Summary.MeanRate, Summary.Scale), 1, MostStrength);

    /// <summary>With the worker's own model.</summary>
    /// <param name="units">At least one, each with a reading.</param>
    public static WearStudy Of(IReadOnlyList<WearUnit> units, double? failureLevel = null, double? newLevel = null)
    {
        var levels = UnitLevels.Of(units, failureLevel, newLevel);
        var conditions = new ConditionLog();
        var screened = UnitScreening.Screen(units, levels, newLevel is not null, conditions);
        var noise = screened.Select(unit => unit.Noise).OfType<NoiseEvidence>().MinBy(metered => metered.RelativeError);
        var lives = new LifeSet([.. screened.SelectMany(unit => unit.Lives)], levels, noise, conditions.CanVary ? conditions.Terms : [], IsLastPresent: false);
        var (fit, effects) = Fit(lives);
        var posterior = fit is null ? null : new ProcessPosterior(fit, levels, AntitheticNormals.Many, PeerPooling.None);
        var past = PastLives.Of(lives.Lives, effects, fit, levels);
        WearBelief BeliefOf(UnitLives unit)
        {
            var life = unit.Lives[^1];
            var working = effects is not null && life.Stints is [.., var last] ? new WorkingConditions(effects, new Outlook(last, [], 0)) : null;
            var atSpeed = working is null || fit is null ? posterior : new ProcessPosterior(fit, levels, AntitheticNormals.Many, PeerPooling.None.At(working));
            return new WearBelief(levels, atSpeed, life, unit.End - unit.Born, working) { PastLives = past };
        }

        var studied = screened.Zip(units, (unit, raw) => new StudiedUnit(unit.Name, raw.Readings.Count, unit.Born, unit.End, () => BeliefOf(unit)));
        if (posterior is null)
        {
            return Undetermined(levels, units, [.. studied]);
        }

        Warning[] warnings = [.. Caveats(screened, posterior), .. FitWarnings.Of(levels, posterior)];
        return new WearStudy(levels, posterior.Model, posterior.Reason(), posterior.Summary, [.. studied], warnings) { Effects = ConditionEffect.Of(effects) };
    }

    /// <param name="otherCause">Given where the readings are neither too few nor constant.</param>
    public static WearStudy Undetermined(
        WearPrior levels, IReadOnlyList<WearUnit> units, IReadOnlyList<StudiedUnit> studied, Warning? otherCause = null)
    {
        var cause = PlainCause([.. units.Select(unit => unit.Points())])
            ?? otherCause
            ?? new Warning("no-wear-seen", "The readings show no wear beyond their noise. A longer history is needed.");
        return new WearStudy(levels, "none", "The readings do not determine a wear process.", null, studied, [cause]);
    }

    private static (WearFit? Fit, ConditionEffects? Effects) Fit(LifeSet lives)
    {
        WearFit? fit = null;
        ConditionEffects? effects = null;
        for (var round = 0; round < ConditionRounds && lives.Terms.Count > 0; round++)
        {
            fit = WearFit.Of(lives.Sample(effects), fit, breadth: round == ConditionRounds - 1 ? 0 : 1, keep: 1);
            effects = lives.Effects(fit, effects);
        }

        var sample = lives.Sample(effects);
        return (WearFit.Of(sample, fit, breadth: sample.Increments > LargeSample ? 1 : Breadth, keep: ModelsKept), effects);
    }

    private static Warning? PlainCause(List<WearPoint[]> units)
    {
        if (units.Sum(unit => unit.Length - 1) is < 2 and var increments)
        {
            var found = increments == 0 ? "are none" : "is one";
            return new Warning(
                "too-little-data", $"A fit needs at least two changes between readings of one unit at different times, and there {found}.");
        }

        return units.TrueForAll(unit => unit.All(point => point.Value == unit[0].Value))
            ? new Warning(
                "constant-signal",
                "No unit's reading ever changes. Either nothing has worn by a step that the sensor can show, or the sensor is stuck.")
            : null;
    }

    private static IEnumerable<Warning> Caveats(List<UnitLives> units, ProcessPosterior posterior)
    {
        if (units.FindAll(unit => unit.Spikes > 0) is [_, ..] spiked)
        {
            var count = spiked.Sum(unit => unit.Spikes);
            yield return new Warning("spikes-ignored", $"Lone readings far from their neighbours were left out: {count}, in {Names(spiked)}.");
        }

        if (units.FindAll(unit => unit.EndsInLeap) is [_, ..] leaping)
        {
            yield return new Warning(
                "last-reading-doubted",
                $"The last reading of {Names(leaping)} leaps towards failure, and was left out. If it is right, the remaining life is far too long.");
        }

        if (units.FindAll(unit => unit.Lives.Count > 1) is [_, ..] renewed)
        {
            var count = renewed.Sum(unit => unit.Lives.Count - 1);
            yield return new Warning(
                "renewal-inferred", $"Lasting drops in wear were taken as the start of a new life: {count}, in {Names(renewed)}.");
        }

        var rate = posterior.Summary.MeanRate.ToInterval();
        if (posterior.Fit.Increments < WearFit.EnoughIncrements || rate.Upper > WideInterval * rate.Lower)
        {
            yield return new Warning(
                "little-data", "The history is too short, or has too few lives, to fix the estimates closely. Go by the intervals.");
        }

        if (posterior.Likeliest.PaceSpread > WideSpread)
        {
            yield return new Warning(
                "units-differ",
                "The units wear at very different speeds, so no one process stands for them all. "
                + "If they ran under different conditions, name those with --condition.");
        }
    }

    private static string Names(List<UnitLives> units) => Listing.Of(units.Select(unit => unit.Name), most: 5);
}
