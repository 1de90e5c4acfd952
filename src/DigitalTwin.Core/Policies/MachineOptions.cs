using System.ComponentModel;
using DigitalTwin.Core.Calendars;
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

    [Description("The entry of Calendars that says when this machine runs. Without it, dates go by the share of the time that it has been running.")]
    public string? Calendar { get; init; }

    [Description("The entry of Lines that stops whenever this machine is maintained.")]
    public string? Line { get; init; }

    /// <summary>The plant that the machine stands in. It is no key of the machine's.</summary>
    internal Site Site { get; init; } = Site.Default;

    internal WorkCalendar? RunningCalendar => Calendar is null ? null : Site.Calendars.GetValueOrDefault(Calendar);

    /// <summary>Its key is Maintenance:Crew under every policy.</summary>
    internal abstract string? CrewName { get; }

    /// <summary>The duration of its longest planned job.</summary>
    internal abstract double LongestJob { get; }

    internal Crew? AssignedCrew => CrewName is null ? null : Site.Shared.Crews.GetValueOrDefault(CrewName);

    internal Line? AssignedLine => Line is null ? null : Site.Shared.Lines.GetValueOrDefault(Line);

    internal bool IsScheduled => CrewName is not null || Line is not null;

    /// <summary>Of its wear readings, if it has any and their unit is given.</summary>
    internal virtual string? WearUnit => null;

    /// <summary>Whether its plan's times pass with the clock, and not only while it runs.</summary>
    internal virtual bool PlansByClock => false;
}

/// <summary>The keys under Maintenance that every policy has.</summary>
internal record MaintenanceOptions
{
    [Description("The entry of Crews that does this machine's planned maintenance.")]
    public string? Crew { get; init; }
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
