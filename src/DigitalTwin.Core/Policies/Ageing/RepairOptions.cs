using System.ComponentModel;

namespace DigitalTwin.Core.Policies.Ageing;

/// <summary>The stops of a machine that a PM renews and that a repair leaves as old as it was.</summary>
internal sealed record RepairOptions : MaintenanceOptions
{
    [Description("A PM, which makes the machine as good as new.")]
    public required StopOptions Preventive { get; init; }

    [Description("The repair of one failure, which leaves the machine as old as it was.")]
    public required StopOptions Corrective { get; init; }
}
