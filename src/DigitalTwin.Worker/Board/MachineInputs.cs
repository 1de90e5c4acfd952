using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;

namespace DigitalTwin.Worker.Board;

/// <summary>What the board's forms offer for a machine. Its twin has the last word on what it takes.</summary>
internal sealed record MachineInputs(bool Readings, IReadOnlyList<MaintenanceKind> Work, IReadOnlyList<string> Components)
{
    public static MachineInputs Of(MachineOptions? options)
    {
        var wears = options is WearMachineOptions or WearCycleOptions;
        return new(
            wears,
            [.. Enum.GetValues<MaintenanceKind>().Where(kind => wears || kind != MaintenanceKind.Adjustment)],
            [.. (options as ComponentAgeOptions)?.Components.Select(component => component.Name) ?? []]);
    }
}
