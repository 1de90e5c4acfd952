using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearThreshold;

internal sealed record WearThresholdOptions : WearMachineOptions
{
    public WearThresholdOptions()
    {
    }

    /// <summary>The same machine, without a control chart.</summary>
    [SetsRequiredMembers]
    public WearThresholdOptions(WearMachineOptions machine)
        : base(machine)
    {
    }

    [Description("A process that can also shift out of control, watched by a control chart.")]
    public ProcessControlOptions? ProcessControl { get; init; }

    protected override bool NeedsLots => false;

    public override double LongestStop =>
        Math.Max(base.LongestStop, Math.Max(ProcessControl?.FalseAlarm.Duration ?? 0, ProcessControl?.Adjustment.Duration ?? 0));
}
