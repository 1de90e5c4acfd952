using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>What has been learned of one component.</summary>
internal sealed class ComponentBelief
{
    /// <summary>Fewer failures say too little of a third parameter to be worth fitting it; a rule of thumb.</summary>
    private const int FailuresToJudgePms = 10;

    /// <summary>No history proves a PM perfect, and a perfect one would mean never to replace.</summary>
    private const double MostLearnedEffectiveness = 0.98;

    /// <summary>The profile of PM effectiveness needs a prior only to keep its fits steady, so it has the estimate, worth this many lives.</summary>
    private const double ProfileStrength = 0.2;

    private readonly ComponentOptions _configured;
    private readonly FailureLog _firstLife;
    private readonly FailureLog _later;

    public ComponentBelief(ComponentOptions configured, ComponentState state, double strength)
    {
        (State, _configured, (_firstLife, _later)) = (state, configured, state.Age.History());
        var effectiveness = configured.PmEffectiveness;
        Failures = Fit(effectiveness, strength);

        // The data say little of PM effectiveness, so the configured value stands until they rule it out.
        var judged = Failures is null ? null : JudgePms(Failures);
        if (judged is not null && (effectiveness < judged.Interval.Lower || effectiveness > judged.Interval.Upper))
        {
            effectiveness = Math.Min(judged.Estimate, MostLearnedEffectiveness);
            Failures = Fit(effectiveness, strength);
        }

        Learned = configured with { Shape = Failures?.Hazard.Shape, Scale = Failures?.Hazard.Scale, PmEffectiveness = effectiveness };
        EffectivenessInterval = judged?.Interval;
    }

    public ComponentState State { get; }

    public HazardBelief? Failures { get; }

    /// <summary>The component's options with the learned values in place of the configured.</summary>
    public ComponentOptions Learned { get; }

    public Confidence Confidence => Failures?.Confidence ?? Confidence.Prior;

    /// <summary>Whether the present age rests on a guess. A perfect PM leaves nothing of an unknown one.</summary>
    public bool IsAgeAssumed => !State.Age.IsKnown && Learned.StartAge is null && (Learned.PmEffectiveness < 1 || State.Age.Before == 0);

    /// <summary>As configured, or else as the failures suggest; 0 from the first replacement on.</summary>
    public StartingAge Start => State.Age.IsKnown ? default : Learned.Start() ?? Failures?.Start ?? default;

    public double Age => State.EffectiveAge(Learned.PmEffectiveness, Start);

    /// <summary>The running time since the last PM.</summary>
    public double SincePm => State.Age.Run + (State.Age.Before > 0 ? 0 : Start.SincePm);

    /// <summary>The running time since it was new.</summary>
    public double SinceNew => State.Age.Before + State.Age.Run + (State.Age.IsKnown ? 0 : Learned.StartLife ?? Start.SincePm + RunningBehind(Start.Lasting));

    private Interval? EffectivenessInterval { get; }

    /// <summary>With its intervals, which take far longer than the fit.</summary>
    public ComponentEstimate Estimate() => new(
        Learned.Name,
        Confidence,
        Learned.Shape,
        Failures?.ShapeInterval(),
        Learned.Scale,
        Failures?.ScaleInterval(),
        Learned.PmEffectiveness,
        EffectivenessInterval,
        State.Age.FailureCount,
        Age);

    /// <summary>
    /// The share of their information that failures keep when their cause is unknown: each carries chance² of it, not chance.
    /// The shape suffers more, as it is learned from young failures, which are the least likely to come from age.
    /// </summary>
    private static double Certainty(List<(double LogAge, double Weight, double Chance)> failures)
    {
        (double Level, double Shape) Information(int power)
        {
            var level = failures.Sum(each => each.Weight * Math.Pow(each.Chance, power));
            var mean = failures.Sum(each => each.Weight * Math.Pow(each.Chance, power) * each.LogAge) / level;
            return (level, failures.Sum(each => each.Weight * Math.Pow(each.Chance, power) * Math.Pow(each.LogAge - mean, 2)));
        }

        var (known, unknown) = (Information(1), Information(2));
        var ofLevel = unknown.Level / known.Level;
        var kept = known.Shape > Rounding.Slack ? Math.Min(ofLevel, unknown.Shape / known.Shape) : ofLevel;
        return kept > 0 ? kept : 1;
    }

    private double RunningBehind(double lastingAge) => lastingAge > 0 ? lastingAge / (1 - Learned.PmEffectiveness) : 0;

    private HazardBelief? Fit(double effectiveness, double strength)
    {
        var given = (_configured with { PmEffectiveness = effectiveness }).Start();
        List<Life> First(Weibull? hazard, StartingAge start) => Lives(_firstLife, start, effectiveness, hazard);
        List<Life> Known(Weibull? hazard) => [.. Lives(_later, default, effectiveness, hazard), .. given is { } start ? First(hazard, start) : []];
        double CertaintyUnder(Weibull hazard) => Certainty(
        [
            .. Lives(_later, default, effectiveness, null).Concat(First(null, given ?? default)).Where(life => life.HasFailed)
                .Select(life => (Math.Log(life.Lower), life.Count, ChanceOfWearOut(life.Lower, hazard))),
        ]);

        var unknown = given is null ? new UnknownStart(First, HasLastingAge: effectiveness < 1) : null;
        return HazardBelief.From(Known, _configured.Hazard(), strength, unknown, _configured.BaseFailureRate > 0 ? CertaintyUnder : null);
    }

    /// <summary>An unknown starting age would pass for what PMs have left, so the first life is used only while there is no other.</summary>
    private PmEffectiveness? JudgePms(HazardBelief belief)
    {
        var (log, start) = State.Age.IsKnown ? (_later, default) : (_firstLife, _configured.Start() ?? belief.Start);
        List<Life> Under(double trial) => Lives(log, start, trial, belief.Hazard, weighedAt: _configured.PmEffectiveness);
        var failures = Under(_configured.PmEffectiveness).Where(life => life.HasFailed).Sum(life => life.Count);
        return failures >= FailuresToJudgePms && log.Stretches.Points.Exists(stretch => stretch.X > 0)
            ? PmEffectiveness.From(Under, new WeibullPrior(belief.Hazard, ProfileStrength))
            : null;
    }

    private double ChanceOfWearOut(double age, Weibull? hazard) => hazard is not null && _configured.BaseFailureRate is > 0 and var baseRate
        ? 1 - baseRate / (baseRate + hazard.Shape * hazard.CumulativeHazard(age) / age)
        : 1;

    /// <summary>With a base rate, a failure counts by the chance that age was its cause.</summary>
    private List<Life> Lives(FailureLog log, StartingAge start, double effectiveness, Weibull? hazard, double? weighedAt = null)
    {
        double Entry(AgePoint point, double share) => ComponentState.AgeAfter(point.X, share, start);
        Life Stretch(AgePoint point) => Life.Survived(Entry(point, effectiveness) + point.Y, point.Weight, Entry(point, effectiveness));
        Life Failure(AgePoint point)
        {
            var age = Entry(point, effectiveness) + point.Y;
            return Life.Failed(age, point.Weight * ChanceOfWearOut(Entry(point, weighedAt ?? effectiveness) + point.Y, hazard), entry: age);
        }

        return [.. log.Stretches.Points.Select(Stretch), .. log.Failures.Points.Select(Failure)];
    }
}

/// <param name="Age">The effective age now.</param>
internal sealed record ComponentEstimate(
    string Name,
    Confidence Confidence,
    double? Shape,
    Interval? ShapeInterval,
    double? Scale,
    Interval? ScaleInterval,
    double PmEffectiveness,
    Interval? PmEffectivenessInterval,
    long Failures,
    double Age);
