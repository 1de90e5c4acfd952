using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;

namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <param name="Rate">Items per unit of running time.</param>
internal sealed record ProductEstimate(string Name, double Rate, double WearFactor, Interval WearFactorInterval);

/// <summary>The fields of a wear machine's estimate. The parameters are left out until there is a model.</summary>
internal sealed class WearEstimateMessage(long readings, WearBelief belief, WearPrior levels) : IEstimate
{
    private readonly WearBelief? _model = belief.HasModel ? belief : null;

    public long Readings => readings;

    public double Wear => belief.Wear;

    public string? Model => _model?.Model;

    public double? ShapeRate => _model?.ShapeRate;

    public Interval? ShapeRateInterval => _model?.ShapeRateInterval;

    public double? Scale => _model?.Scale;

    public Interval? ScaleInterval => _model?.ScaleInterval;

    public double? MeanRate => _model?.MeanRate;

    public Interval? MeanRateInterval => _model?.MeanRateInterval;

    public double? Noise => _model?.Noise;

    public Interval? NoiseInterval => _model?.NoiseInterval;

    public Quantiles? RemainingLife { get; } = belief.HasModel ? belief.RemainingLife() : null;

    /// <summary>Of the working conditions and the products, where any has varied.</summary>
    public IReadOnlyList<ConditionEffect>? Effects { get; } = ConditionEffect.Of(belief.Conditions?.Effects) is [_, ..] effects ? effects : null;

    /// <summary>Where lives read flat at first: whether this one has left that stage, and how long it lasts on average.</summary>
    public bool? PastOnset => MeanTimeToOnset is null ? null : !belief.IsBeforeOnset;

    public double? MeanTimeToOnset => _model?.Process.Frame.Lead is > 0 and var lead ? lead : null;

    /// <summary>Where failures have shown it to lie short of the configured one.</summary>
    public double? LearnedFailureLevel => belief.Failures?.Level is { } level ? levels.ReadingAt(level.Median) : null;

    public Interval? LearnedFailureLevelInterval => belief.Failures?.Level?.Interval is var (lower, upper)
        ? new(Math.Min(levels.ReadingAt(lower), levels.ReadingAt(upper)), Math.Max(levels.ReadingAt(lower), levels.ReadingAt(upper)))
        : null;

    /// <summary>Failures that wear does not explain, per unit of running time.</summary>
    public double? UnrelatedFailureRate => belief.Failures?.UnrelatedRate;

    /// <summary>Of a machine that makes several in turn.</summary>
    public IReadOnlyList<ProductEstimate>? Products { get; set; }

    public double? ProductionRate { get; set; }

    public double? DefectRate { get; init; }

    public double? DefectRateWorn { get; init; }

    public double? DefectRateShifted { get; init; }

    public double? ShiftShape { get; init; }

    public Interval? ShiftShapeInterval { get; init; }

    public double? ShiftScale { get; init; }

    public Interval? ShiftScaleInterval { get; init; }
}
