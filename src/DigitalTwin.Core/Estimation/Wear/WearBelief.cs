using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Estimation.Wear.Curves;
using DigitalTwin.Core.Estimation.Wear.Failures;
using DigitalTwin.Core.Estimation.Wear.Fitting;
using DigitalTwin.Core.Estimation.Wear.Forecasting;
using DigitalTwin.Core.Estimation.Wear.Likelihood;
using DigitalTwin.Core.Estimation.Wear.Likeness;
using DigitalTwin.Core.Estimation.Wear.Model;
using DigitalTwin.Core.Estimation.Wear.Onsets;
using DigitalTwin.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>
/// All that is known of a machine's wear at one moment. Every forecast takes in the uncertainty of the model, its parameters,
/// this life's pace and the present wear. Without <see cref="HasModel"/> there is only the present wear: estimates are 0 and forecasts throw.
/// </summary>
internal sealed class WearBelief
{
    /// <summary>A curve is forecast to go on by at most this many times the wear of the most worn life. Empirical.</summary>
    private const double RangesAhead = 3;

    /// <summary>As a share of a new life's median wait. Empirical.</summary>
    private const double ClearlyNearer = 0.5;

    private static readonly WearSummary Nothing = new(Zero, Zero, Zero, Zero, 0, new Interval(0, 0));

    private readonly WearPrior _prior;
    private readonly ProcessPosterior? _posterior;
    private readonly PresentLife? _life;
    private readonly LifeTrace _recorded;
    private PredictiveDistribution? _predictive;
    private (bool IsKnown, LifeClock? Value) _clock;
    private OnsetWait? _lead;
    private Quantiles? _processLife;
    private double? _pace;

    /// <param name="posterior">At the speed of the conditions.</param>
    public WearBelief(WearPrior prior, ProcessPosterior? posterior, LifeTrace life, double age, WorkingConditions? conditions = null)
    {
        (_prior, _posterior, _recorded, Conditions) = (prior, posterior, life, conditions);
        _life = posterior is null ? null : new PresentLife(life, age, posterior, conditions);
        _predictive = _life is null ? null : new PredictiveDistribution(_life.Scenarios(), _life.Wait, _life.Age - _life.Trace.Last.Age);
        Progress = _predictive?.Progress ?? life.Last.Value;
        WearAge = _life?.WearAge(Process, Pace) ?? age;
        Age = Math.Max(WearAge, _life?.Age ?? age);
    }

    public bool HasModel => _posterior is not null;

    /// <summary>The filtered wear, in the sensor's units and direction.</summary>
    public double Wear => _prior.ReadingAt(Progress);

    /// <summary>The filtered wear gone from new. It rises, and the machine fails at <see cref="WearPrior.Limit"/>.</summary>
    public double Progress { get; }

    public double ProgressDeviation => _predictive?.ProgressDeviation ?? 0;

    /// <summary>
    /// The time in the usual conditions that would have worn this life as much. For a life first met half way, it is estimated from the wear.
    /// </summary>
    public double Age { get; }

    /// <summary>The part of <see cref="Age"/> since the wear began: all of it, unless lives read flat at first.</summary>
    public double WearAge { get; }

    /// <summary>Whether lives read flat at first, and this one still does.</summary>
    public bool IsBeforeOnset => _life?.Wait is not null;

    /// <summary>Whether age has clearly shortened the wait for the onset. If not, a PM before it gains nothing.</summary>
    public bool IsOnsetNearerThanWhenNew => _life?.Wait?.Quantile(0.5) < ClearlyNearer * Lead?.Quantile(0.5);

    /// <summary>Null where they cannot vary.</summary>
    public WorkingConditions? Conditions { get; }

    /// <summary>Null unless a life has failed short of the configured level.</summary>
    public FailureFit? Failures { get; init; }

    /// <summary>Null where the process alone is gone by.</summary>
    public PastLives? PastLives { get; init; }

    /// <summary>The progress at which a life is expected to fail.</summary>
    public double Limit => Level?.Median ?? _prior.Limit ?? throw new InvalidOperationException("There is no failure level.");

    /// <summary>Whether the risk ahead is just that of the usual process reaching <see cref="Limit"/>, which is what plans are solved for.</summary>
    public bool IsUsual => Level is null && PastLives is null && !IsBeforeOnset && Conditions is not { Outlook.Next.Count: > 0 };

    /// <summary>With <see cref="Scale"/>, the stationary gamma process that best stands for a whole life.</summary>
    public double ShapeRate => Summary.ShapeRate.Value;

    public double Scale => Summary.Scale.Value;

    /// <summary>Positive also for a falling signal.</summary>
    public double MeanRate => Summary.MeanRate.Value;

    /// <summary>The standard deviation of one reading about the true wear.</summary>
    public double Noise => Summary.Noise;

    public Interval ShapeRateInterval => Summary.ShapeRate.ToInterval();

    public Interval ScaleInterval => Summary.Scale.ToInterval();

    public Interval MeanRateInterval => Summary.MeanRate.ToInterval();

    public Interval NoiseInterval => Summary.NoiseInterval;

    /// <summary><c>straight</c>, <c>power-law</c>, <c>staged</c> or <c>onset</c>; <c>none</c> without a model.</summary>
    public string Model => _posterior?.Model ?? "none";

    public Confidence Confidence { get; init; } = Confidence.Learning;

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The likeliest process: its curve, its gamma scale within a life, and the spread of pace between lives.</summary>
    public WearParameters Process => _posterior?.Likeliest ?? throw NoModel();

    /// <summary>The likeliest process of each credible model, and the model's probability.</summary>
    public IReadOnlyList<(WearParameters Process, double Weight)> Models => _posterior?.Models ?? throw NoModel();

    /// <inheritdoc cref="WearFit.IsPlain"/>
    public bool IsPlain => _posterior?.Fit.IsPlain == true;

    /// <summary>The gamma scale within a life.</summary>
    public double OwnScale => Summary.OwnScale.Value;

    /// <summary>The variance of the logarithm of <see cref="MeanRate"/>.</summary>
    public double RateVariance => Summary.MeanRate.Variance;

    /// <summary>The same for the rate from an onset on, where lives have one.</summary>
    public double WearingRateVariance => _posterior?.Onsets is null
        ? RateVariance
        : _posterior.Draws.Select(draw => Math.Log(draw.Process.Curve.AgeAt(Math.Max(Limit - draw.Process.Start, Noise + OwnScale)))).PopulationVariance();

    /// <summary>The standard deviation of the logarithm of a life's coming pace about its pace so far.</summary>
    public double PaceDrift => _posterior?.Fit.PaceDrift ?? 0;

    /// <summary>Equally likely accounts of the process and the present life, for a policy that weighs the uncertainty itself.</summary>
    public IReadOnlyList<WearScenario> Scenarios => Predictive.Scenarios;

    /// <summary>How fast this life runs through the curve, where 1 is typical.</summary>
    public double Pace => _pace ??= _predictive is null ? 1 : Math.Exp(Scenarios.Average(scenario => Math.Log(scenario.Pace)));

    private static LogEstimate Zero => new(double.NegativeInfinity, 0);

    private WearSummary Summary => _posterior?.Summary ?? Nothing;

    private PredictiveDistribution Predictive => _predictive ?? throw NoModel();

    private OnsetWait? Lead => _posterior?.Onsets is { } onsets ? _lead ??= new OnsetWait(onsets, 0) : null;

    private FailureLevel? Level => Failures?.Level;

    private LifeClock? Clock => (_clock = _clock.IsKnown ? _clock : (true, BlendWithPastLives())).Value;

    /// <summary>The belief if the usual mix of products came next.</summary>
    public WearBelief AsUsual()
    {
        if (Conditions is not { Outlook.Next.Count: > 0 })
        {
            return this;
        }

        var usual = (WearBelief)MemberwiseClone();
        (usual._predictive, usual._processLife, usual._clock) = (_predictive?.AsUsual(), null, default);
        return usual;
    }

    /// <summary>The progress that a life of typical pace is expected to show at an age.</summary>
    public double ExpectedProgress(double age) => Process.Start + Process.Curve.At(age - Process.Frame.Lead);

    /// <summary>The running time in which this life's expected path reaches a progress. It is negative for one already passed.</summary>
    public double TimeTo(double progress) =>
        Blended(RunningTimeOf(WearAgeAt(progress) - WearAge + (_life!.Wait?.Quantile(0.5) ?? 0)));

    /// <summary>The <see cref="WearAge"/> at which this life's expected path reaches a progress.</summary>
    public double WearAgeAt(double progress) => Process.Curve.AgeAt(Process.Curve.At(Pace * WearAge) + progress - Progress) / Pace;

    /// <summary>The time in the usual conditions that is expected to wear as much as the coming running time.</summary>
    public double Effective(double runningTime) => Scenarios.Average(scenario => scenario.Effective(runningTime));

    /// <summary>How far the true progress will be beyond <see cref="Progress"/> after more running time.</summary>
    public ShiftedGamma Increment(double runningTime) => Predictive.Increment(runningTime);

    /// <summary>The progress that a reading will show after more running time, noise included.</summary>
    public ShiftedGamma Reading(double runningTime)
    {
        var increment = Predictive.Increment(runningTime, asRead: true);
        return increment with { Mean = Progress + increment.Mean };
    }

    public Quantiles RemainingLife() => new(Blended(ProcessLife().P10), Blended(ProcessLife().P50), Blended(ProcessLife().P90));

    /// <summary>The running time by which the machine has failed with this probability.</summary>
    public double RemainingLife(double probability) => Blended(ProcessLife(probability));

    /// <summary>The probability that wear is past the failure level after this much more running time.</summary>
    public double FailureRisk(double runningTime) => FailureRiskFrom(runningTime)(Progress);

    /// <summary>The same as a function of the present progress, which is how a threshold is found.</summary>
    public Func<double, double> FailureRiskFrom(double runningTime) => ProcessRisk(Clock?.ProcessTime(runningTime) ?? runningTime);

    /// <summary>Of the reading, noise included, in the sensor's units and direction.</summary>
    public Quantiles Forecast(double runningTimeAhead)
    {
        // A line may go on for ever, but no curve is evidence far beyond the wear that has been seen.
        var isLine = _posterior?.Onsets is null && Models.All(model => model.Process.Curve is StraightCurve);
        var most = isLine ? double.PositiveInfinity : Math.Max(Progress + RangesAhead * Process.Frame.Range, _prior.Limit ?? 0);
        double At(double probability) =>
            _prior.ReadingAt(Math.Min(most, Predictive.ReadingQuantile(runningTimeAhead, _prior.Direction > 0 ? probability : 1 - probability)));
        return new Quantiles(At(0.1), At(0.5), At(0.9));
    }

    /// <summary>The futures take the scenarios in turn.</summary>
    public IWearPath Draw(int future, RandomVariates draws) =>
        new WearPath(Scenarios[future % Scenarios.Count], WearAge, _life!.Wait, Lead, draws) { Clock = Clock };

    private Func<double, double> ProcessRisk(double runningTime)
    {
        var reaches = Predictive.Reaches(runningTime);
        return progress => Level?.Risk(progress, level => reaches(level - progress + Progress)) ?? reaches(Limit - (progress - Progress));
    }

    /// <summary>A running time that the process foretells, with past lives given their say.</summary>
    private double Blended(double processTime) => Clock?.RunningTime(processTime) ?? processTime;

    private Quantiles ProcessLife() => _processLife ??= new(ProcessLife(0.1), ProcessLife(0.5), ProcessLife(0.9));

    private double ProcessLife(double probability) => Predictive.TimeTo(time => ProcessRisk(time)(Progress), Limit, probability);

    private double RunningTimeOf(double effective)
    {
        var (speed, lasts) = (Scenarios.Average(scenario => scenario.NextSpeed), Scenarios[0].NextLasts);
        return effective < speed * lasts ? effective / speed : effective - (speed - 1) * lasts;
    }

    /// <summary>Past lives show when readings reached the configured level, so they are no guide to a learned one.</summary>
    private LifeClock? BlendWithPastLives()
    {
        if (Level is not null || PastLives?.Forecast(_recorded, Conditions?.Effects, IsBeforeOnset) is not var (like, weight)
            || ProcessLife() is not { P50: > 0 } process)
        {
            return null;
        }

        double Left(double effective) => RunningTimeOf(Math.Max(0, effective / (Conditions?.Speed ?? 1) - (_life!.Age - _life.Trace.Last.Age)));
        return new LifeClock(process, new(Left(like.P10), Left(like.P50), Left(like.P90)), weight, Age, isCautious: IsBeforeOnset);
    }

    private static InvalidOperationException NoModel() => new("There is no wear model yet.");
}
