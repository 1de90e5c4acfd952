namespace DigitalTwin.Core.Calendars;

/// <summary>How much of the clock's time a machine has lately spent running.</summary>
internal sealed class RunningShare
{
    /// <summary>Old hours count half once there are so many: enough weekends for the day of the week to matter little, and a new shift soon shows.</summary>
    private const double MemoryHours = 8 * 7 * 24;

    /// <summary>A machine that has all but stood still is not expected to stand for ever.</summary>
    private const double Least = 0.01;

    public double Running { get; set; }

    /// <summary>The hours of the clock in which it ran that long.</summary>
    public double Passed { get; set; }

    /// <summary>The hours of those in which its calendar was open.</summary>
    public double Open { get; set; }

    /// <summary>1 until the machine has been seen to run.</summary>
    public double Share => Running > 0 && Passed > 0 ? Math.Clamp(Running / Passed, Least, 1) : 1;

    public void Add(double running, double passed, double open)
    {
        var kept = Passed > MemoryHours ? 0.5 : 1;
        (Running, Passed, Open) = (kept * Running + running, kept * Passed + passed, kept * Open + open);
    }
}
