namespace DigitalTwin.Core.Events;

internal enum MaintenanceKind
{
    Preventive,
    Corrective,
    Replacement,

    /// <summary>A minimal repair: the machine runs again, as old as it was.</summary>
    Repair,

    /// <summary>The process was checked or set right; wear stays as it is.</summary>
    Adjustment,
}
