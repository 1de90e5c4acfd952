using System.ComponentModel;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Policies.Ageing;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.ComponentAge;

internal sealed record ComponentOptions : ICheckedOptions
{
    [Description("The name that maintenance messages use.")]
    public required string Name { get; init; }

    [Bounds(0.1, 50)]
    [Description("The Weibull shape. Above 1, failures become more likely with age. Leave it and Scale out to have them learned.")]
    public double? Shape { get; init; }

    [Positive]
    [Description("The age by which one failure is expected.")]
    public double? Scale { get; init; }

    [NonNegative]
    [Description("Failures per time unit that have nothing to do with age.")]
    public double BaseFailureRate { get; init; }

    [Share]
    [Description("The chance of a failure on starting up after a PM or replacement.")]
    public double FailureOnDemand { get; init; }

    [Share]
    [Description("The share of the age gained since the last PM that a PM removes.")]
    public double PmEffectiveness { get; init; } = 1;

    [NonNegative]
    [Description("How long a PM stops the machine.")]
    public required double PmDuration { get; init; }

    [NonNegative]
    [Description("How long a replacement stops the machine.")]
    public required double ReplacementDuration { get; init; }

    [NonNegative]
    [Description("How long the repair of a failure stops the machine.")]
    public required double RepairDuration { get; init; }

    [NonNegative]
    [Description("The whole cost of a replacement.")]
    public required double ReplacementCost { get; init; }

    [NonNegative]
    [Description("How far Production:Rate falls for each time unit of this component's age.")]
    public double SpeedLoss { get; init; }

    [NonNegative]
    [Description("The running time since its last PM or replacement when the worker first hears of the machine. Leave it out if it is unknown.")]
    public double? StartAge { get; init; }

    [NonNegative]
    [Description("The running time since it was new, at that moment. By default StartAge, which means that it has had no PM.")]
    public double? StartLife { get; init; }

    /// <summary>Null if it is unknown.</summary>
    public StartingAge? Start() => StartAge is { } run ? new StartingAge((1 - PmEffectiveness) * ((StartLife ?? run) - run), run) : null;

    public Weibull? Hazard() => (Shape, Scale) is ({ } shape, { } scale) ? new Weibull(shape, scale) : null;

    public IEnumerable<SettingsError> Check() => HazardWarnings.CheckPair(Shape, Scale).Concat(SettingsError.Broken(
    [
        (StartLife is not null && StartAge is null, nameof(StartAge), "is required with StartLife. If it has had no PM, the two are the same."),
        (StartLife < StartAge, nameof(StartLife), "must be at least StartAge, since the last PM came after the part was new."),
    ]));
}
