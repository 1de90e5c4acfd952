using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Estimation.Wear.Screening;

namespace DigitalTwin.Core.Estimation.Wear.Fitting;

/// <summary>The lives to be fitted, with the plain summaries that set the frame and the vague priors.</summary>
/// <remarks>The thresholds are empirical.</remarks>
internal sealed class WearSample
{
    /// <summary>Once the configured shapes of all steps add up to this, a few jumps were due, and their absence is evidence.</summary>
    private const double TellingShape = 4;

    // As shares of the range: a fall that floating-point error could make, and the least scatter that a prior assumes.
    private const double SameValue = 1e-9;
    private const double LeastDeviation = 1e-3;

    // Wear counts as jumpy from this ComplexityPenalty, which grows with the kurtosis beyond a normal's.
    private const double JumpyPenalty = 0.3;
    private const double NormalKurtosis = 3;

    // In standard errors of the noise: the total rise, or the slope of a line, that shows wear.
    private const double ClearTotal = 2;
    private const double ClearSlope = 3;

    // Two shares of the mean step, and one of all steps, by which rounding is told from erratic wear.
    private const double CoarseGrid = 0.1;
    private const double TinyStep = 1e-3;
    private const double ManyTies = 0.3;

    public WearSample(IEnumerable<LifeTrace> lives, WearPrior prior, NoiseEvidence? noise = null, OnsetTimes? onsets = null)
    {
        (Prior, Noise, Onsets) = (prior, noise, onsets);
        Lives = [.. lives.Where(life => life.Points.Length > 0)];
        Increments = Lives.Sum(life => life.Increments);
        var moving = Lives.Where(life => life.Increments > 0).ToList();
        MovingLives = moving.Count;
        var (increment, duration) = (moving.Sum(life => life.Increment), moving.Sum(life => life.Duration));
        var rate = increment > 0 ? increment / duration : 0;
        var steps = moving.SelectMany(life => life.Steps()).ToList();
        IncrementDeviation = Increments < 2 ? 0 : Math.Sqrt(steps.Sum(step => Math.Pow(step.Increment - rate * step.Duration, 2)) / (Increments - 1));
        NegativeIncrements = NegativeIncrements.Of(steps);
        MeanStep = Increments == 0 ? 0 : increment / Increments;
        Frame = WearFrame.Of(moving, rate, prior);
        NeverFalls = steps.TrueForAll(step => step.Increment >= -SameValue * Frame.Range);
        IsCoarse = increment > 0 && HidesSteps([.. steps.Select(step => Math.Abs(step.Increment))]);

        // Where the large steps are falls, the likelihood of the falls already keeps them from being taken for wear.
        var fallShare = IncrementDeviation > 0 ? Math.Min(1, NegativeIncrements.MeanSquare / (IncrementDeviation * IncrementDeviation)) : 0;
        ComplexityPenalty = (Overdispersion(moving, rate) - 1) * Math.Pow(1 - fallShare, 2);
        Frame = Frame with { MeanStep = MeanStep, IsJumpy = ComplexityPenalty > JumpyPenalty };
        Frame = onsets is null ? Frame : Frame with { Lead = new OnsetWait(onsets, 0).Mean, LeadLevel = onsets.Level };

        LikelihoodWeight = NeverFalls || prior.ShapeRate * duration is not { } shape ? 1 : WeightOf(shape);

        // Noise alone moves a life's last reading from its first by about one rough step.
        ShowsWear = Increments >= 2 && increment > 0 && (NeverFalls || increment > ClearTotal * IncrementDeviation * Math.Sqrt(moving.Count) || Rises(moving));
    }

    public WearPrior Prior { get; }

    public NoiseEvidence? Noise { get; }

    /// <summary>Given if the lives are the wear after their onsets.</summary>
    public OnsetTimes? Onsets { get; }

    public IReadOnlyList<LifeTrace> Lives { get; }

    public WearFrame Frame { get; }

    public int Increments { get; }

    /// <summary>The lives with at least one increment.</summary>
    public int MovingLives { get; }

    /// <summary>The standard deviation of increments about the mean rate.</summary>
    public double IncrementDeviation { get; }

    /// <summary>As a share of the range, and never 0, since priors take its logarithm.</summary>
    public double RelativeDeviation => Math.Max(IncrementDeviation / Frame.Range, LeastDeviation);

    public double MeanStep { get; }

    /// <summary>About how many points the fits of this sample have filtered so far.</summary>
    public long Work { get; set; }

    public NegativeIncrements NegativeIncrements { get; }

    public bool NeverFalls { get; }

    /// <summary>Whether rounding hides so many steps that it must be treated as noise.</summary>
    public bool IsCoarse { get; }

    /// <summary>
    /// The log evidence that a further parameter must earn. A Gaussian likelihood overstates the evidence in the sizes of steps
    /// (kurtosis - 1)/2 times, so a few large jumps would otherwise pass for a curve or for differences of pace.
    /// </summary>
    public double ComplexityPenalty { get; }

    /// <summary>The power to which the likelihood is raised: 1, but for noisy readings of too short a stretch to show a jump.</summary>
    public double LikelihoodWeight { get; }

    /// <summary>Whether the readings alone show that wear grows.</summary>
    public bool ShowsWear { get; }

    /// <summary>Each step is set against the next, so that a smooth curve does not count; and steps that are small beside the wear do not either.</summary>
    private static double Overdispersion(List<LifeTrace> moving, double rate)
    {
        var changes = moving.Select(life => life.Steps().Skip(1).ToList()).SelectMany(steps => steps.Zip(steps.Skip(1), (before, after) =>
        {
            var duration = 2 / (1 / before.Duration + 1 / after.Duration);
            return (Square: duration * Math.Pow(after.Increment / after.Duration - before.Increment / before.Duration, 2) / 2, Wear: duration * rate * rate);
        })).ToList();
        var squares = changes.Sum(change => change.Square);
        if (squares == 0)
        {
            return 1;
        }

        // A difference of two steps has half their excess kurtosis.
        var excess = changes.Count * changes.Sum(change => Math.Pow(change.Square / squares, 2)) - NormalKurtosis;
        return 1 + Math.Max(0, excess) * squares / (squares + changes.Sum(change => change.Wear));
    }

    /// <summary>
    /// Gamma wear stands nearly still between its jumps, and a Gaussian likelihood would take a still stretch as proof of slow, steady wear.
    /// It credits n steps with information n/2 on the log of the scale, where a gamma process gives about the shape that they add up to.
    /// </summary>
    private double WeightOf(double shape) => Math.Min(1, Math.Max(2 * shape / Increments, Math.Pow(shape / TellingShape, 2)));

    /// <summary>On a visibly coarse grid one tie is enough. Otherwise it takes many, and no tiny changes such as erratic wear makes.</summary>
    private bool HidesSteps(List<double> sizes)
    {
        var (ties, smallest) = (sizes.Count(size => size == 0), sizes.Where(size => size > 0).DefaultIfEmpty().Min());
        return Frame.Resolution > CoarseGrid * MeanStep ? ties > 0 : ties > ManyTies * sizes.Count && smallest > TinyStep * MeanStep;
    }

    /// <summary>Whether a line fitted within lives rises clearly.</summary>
    private bool Rises(List<LifeTrace> moving)
    {
        double moment = 0, squares = 0;
        foreach (var life in moving)
        {
            var middle = life.Points.Average(point => point.Age);
            moment += life.Points.Sum(point => (point.Age - middle) * point.Value);
            squares += life.Points.Sum(point => Math.Pow(point.Age - middle, 2));
        }

        return moment > ClearSlope * IncrementDeviation * Math.Sqrt(squares / 2);
    }
}
