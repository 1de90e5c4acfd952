using DigitalTwin.Core.Calendars;
using DigitalTwin.Core.Policies;

namespace DigitalTwin.Core.Twins;

/// <summary>Turns a machine's running time into dates and back: by its calendar, or else by the share of the time that it has been running.</summary>
internal readonly record struct RunningDates(MachineOptions Machine, RunningShare Observed)
{
    /// <summary>Two weeks hold every shift twice, so that one odd day does not pass for a habit.</summary>
    private const double EnoughHours = 14 * 24;

    /// <summary>Beyond this factor either way, a date three weeks off is wrong by a week.</summary>
    private const double Mismatch = 1.5;

    private WorkCalendar Calendar => (Machine.PlansByClock ? null : Machine.RunningCalendar) ?? WorkCalendar.Always;

    /// <summary>The machine's time units in an hour of <see cref="Calendar"/>.</summary>
    private double Pace => (Machine.PlansByClock || Machine.RunningCalendar is not null ? 1 : Observed.Share) / Machine.TimeUnit.Hours();

    /// <summary>When the machine will have run for so long, to the second. It is never a time at which its calendar is closed. Null if out of sight.</summary>
    /// <param name="time">In the machine's time unit.</param>
    public DateTimeOffset? After(DateTimeOffset from, double time)
    {
        var hours = Math.Max(0, time) / Pace;
        var due = Calendar == WorkCalendar.Always ? (hours <= WorkCalendar.Furthest.TotalHours ? from.AddHours(hours) : null) : Calendar.After(from, hours);
        due = due is { } byClock && Machine is { PlansByClock: true, RunningCalendar: { } calendar } ? calendar.After(byClock, 0) : due;
        return due?.AddTicks(-(due.Value.Ticks % TimeSpan.TicksPerSecond)).ToUniversalTime();
    }

    /// <summary>How long the machine is expected to run between two instants, in its time unit.</summary>
    public double Between(DateTimeOffset from, DateTimeOffset to) =>
        Pace * (Calendar == WorkCalendar.Always ? Math.Max(0, (to - from).TotalHours) : Calendar.HoursBetween(from, to));

    public IEnumerable<Warning> Warnings()
    {
        if (Calendar != WorkCalendar.Always && Observed is { Passed: >= EnoughHours, Open: > 0 }
            && Observed.Running / Observed.Open is (> Mismatch or < 1 / Mismatch) and var share)
        {
            yield return new(
                "calendar-mismatch",
                $"The machine has lately run {share.ShowPercent()} of the hours of its calendar, so its dates are too {(share > 1 ? "late" : "early")}. "
                + "Correct the calendar, or take it off the machine to go by the hours that it really runs.");
        }
    }
}
