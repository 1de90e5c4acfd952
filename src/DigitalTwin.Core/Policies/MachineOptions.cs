using System.ComponentModel;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies;

/// <summary>The keys that every machine has. Each policy derives its own options from these.</summary>
internal abstract record MachineOptions
{
    [Description("The policy that advises this machine.")]
    public required string Policy { get; init; }

    [Description("Machines of one type share the settings under Types, and their evidence about wear.")]
    public string? Type { get; init; }

    [Description("The unit of every rate and duration of this machine.")]
    public TimeUnit TimeUnit { get; init; } = TimeUnit.Hour;

    [Bounds(0, 1e6)]
    [Chosen]
    [Description("How many observations the configured parameters are worth.")]
    public double PriorStrength { get; init; } = 3;
}

/// <summary>Something that stops the machine.</summary>
internal sealed record StopOptions
{
    [NonNegative]
    [Description("The cost of one stop.")]
    public required double Cost { get; init; }

    [NonNegative]
    [Description("How long one stop lasts.")]
    public double Duration { get; init; }
}
