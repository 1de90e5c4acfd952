namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>The lives to be fitted, with the plain summaries that set the frame and the vague priors.</summary>
internal sealed class WearSample
{
    public WearSample(IEnumerable<LifeTrace> lives, WearPrior prior, NoiseEvidence? noise = null)
    {
        (Prior, Noise) = (prior, noise);
        Lives = [.. lives.Where(life => life.Points.Length > 0)];
        Increments = Lives.Sum(life => life.Increments);
        var moving = Lives.Where(life => life.Increments > 0).ToList();
        MovingLives = moving.Count;
        var (gain, duration) = (moving.Sum(life => life.Gain), moving.Sum(life => life.Duration));
        var rate = gain > 0 ? gain / duration : 0;
        var steps = moving.SelectMany(life => life.Steps()).ToList();
        Roughness = Increments < 2 ? 0 : Math.Sqrt(steps.Sum(step => Math.Pow(step.Gain - rate * step.Duration, 2)) / (Increments - 1));
        Falls = Falls.Of(steps);
        MeanStep = Increments == 0 ? 0 : gain / Increments;
        Frame = Measure(moving, rate);
        NeverFalls = steps.TrueForAll(step => step.Gain >= -1e-9 * Frame.Range);
        var smallest = steps.Select(step => Math.Abs(step.Gain)).Where(size => size > 0).DefaultIfEmpty().Min();
        var ties = steps.Count(step => step.Gain == 0);
        IsCoarse = gain > 0 && (Frame.Resolution > 0.1 * MeanStep ? ties > 0 : ties > 0.3 * steps.Count && smallest > 1e-3 * MeanStep);

        // Where the large steps are falls, the likelihood of the falls already keeps them from being taken for wear.
        var fallShare = Roughness > 0 ? Math.Min(1, Falls.MeanSquare / (Roughness * Roughness)) : 0;
        FreedomCost = (Overdispersion(moving, rate) - 1) * Math.Pow(1 - fallShare, 2);
        Frame = Frame with { Step = MeanStep, IsJumpy = FreedomCost > 0.3 };

        // Noise alone moves a life's last reading from its first by about one rough step.
        ShowsWear = Increments >= 2 && gain > 0 && (NeverFalls || gain > 2 * Roughness * Math.Sqrt(moving.Count) || Rises(moving));
    }

    public WearPrior Prior { get; }

    public NoiseEvidence? Noise { get; }

    public IReadOnlyList<LifeTrace> Lives { get; }

    public WearFrame Frame { get; }

    public int Increments { get; }

    /// <summary>The lives with at least one increment.</summary>
    public int MovingLives { get; }

    /// <summary>The standard deviation of increments about the mean rate.</summary>
    public double Roughness { get; }

    public double MeanStep { get; }

    /// <summary>About how many points the fits of this sample have filtered so far.</summary>
    public long Work { get; set; }

    public Falls Falls { get; }

    public bool NeverFalls { get; }

    /// <summary>Whether rounding hides so many steps that it must be treated as noise.</summary>
    public bool IsCoarse { get; }

    /// <summary>
    /// The log evidence that a further parameter must earn. A Gaussian likelihood overstates the evidence in the sizes of steps
    /// (kurtosis - 1)/2 times, so a few large jumps would otherwise pass for a curve or for differences of pace.
    /// </summary>
    public double FreedomCost { get; }

    /// <summary>Whether the readings alone show that wear grows.</summary>
    public bool ShowsWear { get; }

    /// <summary>Whether the level of a new machine can be told from the wear before its first reading. One reading a life cannot.</summary>
    private bool ShowsStart => Lives.Where(life => life.Start == LifeStart.Renewed).Sum(life => life.Points[0].Age == 0 ? 3 : Math.Max(0, life.Points.Length - 2)) >= 3;

    /// <summary>
    /// The log odds of a hypothesis before its likelihood. Where lives have two or three readings, a run of luck soon looks like a curve or
    /// like differences of pace, and acting on that would thin the readings further. So each must be that much clearer.
    /// </summary>
    public double LogOdds(WearHypothesis hypothesis) => hypothesis.LogOdds() - FreedomCost * hypothesis.Freedoms()
        - (hypothesis is { Curve: CurveKind.Straight, PaceVaries: false } ? 0 : 2 * Math.Clamp(3.5 - Increments / Math.Max(1.0, MovingLives), 0, 1));

    public bool Allows(WearHypothesis hypothesis) =>
        (hypothesis.Scatter != Scatter.Exact || !IsCoarse && (NeverFalls || hypothesis.StartVaries && Lives.All(NeverFallsAfterFirst)))
        && (!hypothesis.PaceVaries || MovingLives >= 2)
        && (!hypothesis.StartVaries || ShowsStart)
        && (hypothesis.Curve == CurveKind.Straight || Increments >= 4)
        && (hypothesis.Scatter != Scatter.Wandering || Increments >= 4)
        && (hypothesis is { NoiseGrows: false, NoiseLasts: false } || Increments >= 20);

    /// <summary>Each step is set against the next, so that a smooth curve does not count; and steps that are small beside the wear do not either.</summary>
    private static double Overdispersion(List<LifeTrace> moving, double rate)
    {
        var changes = moving.Select(life => life.Steps().Skip(1).ToList()).SelectMany(steps => steps.Zip(steps.Skip(1), (before, after) =>
        {
            var duration = 2 / (1 / before.Duration + 1 / after.Duration);
            return (Square: duration * Math.Pow(after.Gain / after.Duration - before.Gain / before.Duration, 2) / 2, Wear: duration * rate * rate);
        })).ToList();
        var squares = changes.Sum(change => change.Square);
        if (squares == 0)
        {
            return 1;
        }

        // A difference of two steps has half their excess kurtosis.
        var excess = changes.Count * changes.Sum(change => Math.Pow(change.Square / squares, 2)) - 3;
        return 1 + Math.Max(0, excess) * squares / (squares + changes.Sum(change => change.Wear));
    }

    private static bool NeverFallsAfterFirst(LifeTrace life) => life.Points.Zip(life.Points.Skip(1)).All(pair => pair.Second.Value >= pair.First.Value);

    /// <summary>Whether a line fitted within lives rises by three standard errors of the noise.</summary>
    private bool Rises(List<LifeTrace> moving)
    {
        double moment = 0, squares = 0;
        foreach (var life in moving)
        {
            var middle = life.Points.Average(point => point.Age);
            moment += life.Points.Sum(point => (point.Age - middle) * point.Value);
            squares += life.Points.Sum(point => Math.Pow(point.Age - middle, 2));
        }

        return moment > 3 * Roughness * Math.Sqrt(squares / 2);
    }

    private WearFrame Measure(List<LifeTrace> moving, double rate)
    {
        var values = moving.SelectMany(life => life.Points.Prepend(life.First)).Select(point => point.Value).Order().ToList();
        var range = moving.Select(life => life.Points.Max(point => point.Value) - Math.Min(life.First.Value, life.Points.Min(point => point.Value)))
            .DefaultIfEmpty().Max();
        if (range <= 0)
        {
            range = Prior.Limit ?? Prior.Scale ?? 1;
            return new WearFrame(range / Prior.MeanRate ?? 1, range, 0);
        }

        // With paces taken out, lives reach somewhere between the longest life's age and the time that the most wear takes at the mean rate.
        var longest = moving.Max(life => life.Last.Age + (life.Start == LifeStart.UnknownAge && rate > 0 ? Math.Clamp(life.First.Value / rate, 0, 4 * life.Duration) : 0));
        var stretch = rate > 0 ? Math.Clamp(Math.Sqrt(range / rate / longest), 0.5, 1.25) : 1;
        return new WearFrame(longest * stretch, range, Resolution(values, range));
    }

    /// <summary>The step of which all differences between readings are multiples, or 0.</summary>
    private static double Resolution(List<double> sorted, double range)
    {
        var gaps = sorted.Zip(sorted.Skip(1), (low, high) => high - low).Where(gap => gap > 1e-8 * range).ToList();
        var step = gaps.DefaultIfEmpty().Min();
        return gaps.Count >= 3 && step > 1e-6 * range && gaps.TrueForAll(gap => Math.Abs(Math.IEEERemainder(gap, step)) < 0.01 * step) ? step : 0;
    }
}

/// <summary>The noise as measured on every reading, including those that the history has since thinned out.</summary>
internal sealed record NoiseEvidence(double Deviation, double RelativeError);
