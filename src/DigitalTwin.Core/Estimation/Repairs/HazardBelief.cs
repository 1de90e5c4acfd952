using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>What a live machine's failures and its configuration say of a Weibull hazard, together. <see cref="HazardPosterior"/> does the weighing.</summary>
internal sealed class HazardBelief
{
    /// <summary>So many failures fix the shape to about 15%: its log has a variance of 0.61 over their number.</summary>
    private const double SettledFailures = 30;

    // The fixed-point iteration ends at this relative change. The count is only a safeguard.
    private const double Tolerance = 1e-3;
    private const int MostRounds = 40;

    /// <summary>Without a configured hazard, a mild wear-out worth one life keeps the first few failures from giving a wild shape.</summary>
    private const double UsualShape = 2;

    /// <summary>The chance that a history has one failure that owes nothing to age, such as a slip made during a PM.</summary>
    private const double EarlyFailureChance = 0.05;

    /// <summary>Running of unknown age says little, and takes ten times the work. It is left out once there is this many times as much of known age.</summary>
    private const double Outweighed = 2;

    private readonly HazardPosterior _posterior;

    private HazardBelief(HazardPrior prior, List<Life> known, List<List<Life>> guessed, double certainty)
    {
        RepairLikelihood Of(List<Life> lives) => new(lives, prior.Hazard.Scale, certainty);
        (Failures, IsDetermined) = (FailuresIn(known) + FailuresIn(guessed[0]), !Of([.. known, .. guessed[0]]).HasOneFailureAge);
        _posterior = IsDetermined ? new(prior, Of(known), guessed.ConvertAll(Of)) : new(prior, Of([]), [Of([])]);
        Hazard = IsDetermined && known.Count + guessed[0].Count > 0 ? _posterior.Estimate : prior.Hazard;
    }

    public Weibull Hazard { get; private set; }

    public double Failures { get; }

    /// <summary>False if the failures fit no Weibull hazard. The belief is then the prior's.</summary>
    public bool IsDetermined { get; }

    /// <summary>The age to advise by where the start is unknown. It is 0 unless the failures say otherwise, and one alone may be a stray.</summary>
    public StartingAge Start { get; private set; }

    public Confidence Confidence => Failures >= SettledFailures ? Confidence.Settled : Failures > 0 ? Confidence.Learning : Confidence.Prior;

    /// <summary>Null with no configured hazard and no failure yet.</summary>
    /// <param name="livesUnder">The history of known age as lives. They may depend on the hazard, so the fit is repeated until it stands still.</param>
    /// <param name="certaintyUnder">The share of their information that the failures keep. It widens the intervals, and leaves the estimate.</param>
    public static HazardBelief? From(
        Func<Weibull?, List<Life>> livesUnder,
        Weibull? configured,
        double strength,
        UnknownStart? start = null,
        Func<Weibull, double>? certaintyUnder = null)
    {
        HazardBelief? belief = null;
        List<Life> fitted = [];
        for (var round = 0; round < MostRounds; round++)
        {
            var hazard = belief?.Hazard ?? configured;
            var known = DiscountEarlyFailure(livesUnder(hazard), configured, strength);
            var first = start?.LivesUnder(hazard, default) ?? [];
            var isAllThereIs = configured is null && FailuresIn(first) > FailuresIn(known);
            var unknown = isAllThereIs || RunningIn(first) * Outweighed > RunningIn(known) ? start : null;
            List<Life> asIfNew = unknown is null ? known : [.. known, .. first];
            if ((belief is not null && asIfNew.SequenceEqual(fitted)) || PriorFor(asIfNew, configured, strength) is not { } prior)
            {
                break;
            }

            var guesses = unknown?.Guesses(prior.Hazard.Scale) ?? [default];
            var guessed = guesses.ConvertAll(guess => unknown?.LivesUnder(hazard, guess) ?? []);
            (belief, fitted) = (new HazardBelief(prior, known, guessed, certainty: 1), asIfNew);
            belief.Start = FailuresIn(guessed[0]) > 1 && belief.IsDetermined ? guesses[belief._posterior.MiddleGuess] : default;
            var change = hazard is null ? 1 : Math.Abs(belief.Hazard.Shape / hazard.Shape - 1) + Math.Abs(belief.Hazard.Scale / hazard.Scale - 1);
            if (change < Tolerance || round == MostRounds - 1)
            {
                return certaintyUnder?.Invoke(belief.Hazard) is < 1 and var certainty
                    ? new HazardBelief(prior, known, guessed, certainty) { Hazard = belief.Hazard, Start = belief.Start }
                    : belief;
            }
        }

        return belief;
    }

    public Interval ShapeInterval() => _posterior.ShapeInterval();

    public Interval ScaleInterval() => _posterior.ScaleInterval();

    /// <summary>A hazard that the evidence allows.</summary>
    public Weibull Draw(Random random) => _posterior.Draw(random);

    /// <summary>
    /// One failure just after a PM would pull the shape below 1 and end all PMs, so the youngest counts only by the chance
    /// that it is no stray.
    /// </summary>
    private static List<Life> DiscountEarlyFailure(List<Life> lives, Weibull? configured, double strength)
    {
        if (configured is not null && strength > 0 && lives.Exists(life => life.HasFailed))
        {
            var (index, youngest) = lives.Index().Where(each => each.Item.HasFailed).MinBy(each => each.Item.Lower);
            var fromAge = RunningIn(lives) * configured.Shape * configured.CumulativeHazard(youngest.Lower) / youngest.Lower;
            lives[index] = youngest with { Count = youngest.Count - Math.Min(1, youngest.Count) * EarlyFailureChance / (EarlyFailureChance + fromAge) };
        }

        return lives;
    }

    private static double RunningIn(List<Life> lives) => lives.Sum(life => life.Count * (life.Lower - life.Entry));

    private static double FailuresIn(List<Life> lives) => lives.Where(life => life.HasFailed).Sum(life => life.Count);

    /// <summary>Where no hazard is configured, or it is to count for nothing, the scale is the one that expects as many failures as were seen.</summary>
    private static HazardPrior? PriorFor(List<Life> lives, Weibull? configured, double strength)
    {
        var failures = FailuresIn(lives);
        if (failures == 0 || (configured is not null && strength > 0))
        {
            return configured is null ? null : new HazardPrior(configured, strength, lives.Where(life => !life.HasFailed).Sum(life => life.Count));
        }

        var (shape, oldest) = (configured?.Shape ?? UsualShape, lives.Max(life => life.LastAge));
        var scale = oldest * Math.Exp((new RepairLikelihood(lives, oldest, 1).LogExposure(shape) - Math.Log(failures)) / shape);
        return scale > 0 && double.IsFinite(scale) ? new HazardPrior(new Weibull(shape, scale), strength: 1) : null;
    }
}
