using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins.Screening.Readings;

/// <summary>The last guard, which needs no model and no running time: readings that stay past the failure level rule out running on.</summary>
internal sealed class FailureGuard
{
    /// <summary>One reading may be a spike.</summary>
    private const int Staying = 2;

    public double LastReading { get; set; }

    /// <summary>How many readings running have been past the failure level.</summary>
    public int Count { get; set; }

    /// <summary>Whether the last was set aside as no wear.</summary>
    public bool IsSetAside { get; set; }

    /// <summary>Maintenance has been reported since the last reading.</summary>
    public bool IsAnswered { get; set; }

    /// <summary>Whether the last advice was to maintain, so that tripping is no news.</summary>
    public bool IsAdvised { get; set; }

    public bool IsTripped => Count >= Staying && !IsAnswered;

    public void Read(double reading, ReadingUse use, in WearGauge gauge)
    {
        // The low reading of a machine that is off does not mend it.
        var isPast = gauge.Prior.ProgressAt(reading) >= gauge.Limit;
        if (isPast || use != ReadingUse.None)
        {
            (LastReading, Count, IsSetAside, IsAnswered) = (reading, isPast ? Math.Min(Count + 1, Staying) : 0, use == ReadingUse.None, false);
        }
    }

    public Decision Apply(Decision decision, in WearGauge gauge)
    {
        var isPast = IsTripped && gauge.Prior.ProgressAt(LastReading) >= gauge.Limit;
        if (!isPast || decision.Action is not (AdviceAction.Continue or AdviceAction.CheckProcess))
        {
            return decision;
        }

        var seen = $"the readings have stayed past the failure level of {gauge.Prior.FailureLevel!.Value.ShowIn(gauge.Unit)}, "
            + $"the last at {LastReading.ShowIn(gauge.Unit)}";
        return IsSetAside
            ? decision with { Action = AdviceAction.CheckSensor, Reason = $"Check the wear sensor, and the machine: {seen}." }
            : decision with { Action = AdviceAction.CorrectiveMaintenance, Reason = $"Do corrective maintenance now: {seen}.", MaintenanceDueIn = 0 };
    }
}
