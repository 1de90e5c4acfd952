using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>Whether the wear sensor can be trusted: what the estimator made of its last reading, and whether it has gone silent.</summary>
internal sealed class SensorMonitor
{
    /// <summary>Silence is this many of the longest recent gap, which takes in weekends once one has been seen.</summary>
    private const double GapsOfSilence = 3;

    /// <summary>The gaps that must have been seen before the longest is taken as usual; a rule of thumb.</summary>
    private const int GapsToLearn = 5;

    /// <summary>A long gap is forgotten over this many times its length, so that a weekend is still remembered a week later.</summary>
    private const double GapMemory = 50;

    private static readonly TimeSpan ShortestSilence = TimeSpan.FromMinutes(15);

    public ReadingStatus Status { get; set; }

    public double LastValue { get; set; }

    public DateTimeOffset? LastReceived { get; set; }

    public double LastRunningTime { get; set; }

    public int Gaps { get; set; }

    public TimeSpan LongestGap { get; set; }

    public double LongestRun { get; set; }

    /// <summary>How long the sensor has been silent, in words; null while it is not.</summary>
    public string? Silence { get; set; }

    public void Heard(WearReading reading, double runningTime)
    {
        if (LastReceived is { } last)
        {
            var (gap, run) = (reading.Received - last, runningTime - LastRunningTime);
            LongestGap = gap > LongestGap ? gap : LongestGap - gap.Duration() / GapMemory;
            LongestRun = run > LongestRun ? run : LongestRun - run / GapMemory;
            Gaps = Math.Min(Gaps + 1, GapsToLearn);
        }

        (LastValue, LastReceived, LastRunningTime, Silence) = (reading.Value, reading.Received, runningTime, null);
    }

    public DateTimeOffset? SilentAt(TimeSpan? configured) => Silence is not null ? null
        : configured is not null ? LastReceived + configured
        : Gaps < GapsToLearn ? null
        : LastReceived + (GapsOfSilence * LongestGap > ShortestSilence ? GapsOfSilence * LongestGap : ShortestSilence);

    /// <summary>Notes that an event came which was not a reading.</summary>
    /// <param name="plannedRun">The longest running time that the advice leaves between two inspections.</param>
    public void NotHeard(PlantEvent happened, double runningTime, double plannedRun, WearMachineOptions machine)
    {
        var run = runningTime - LastRunningTime;
        if (happened is WakeUp && happened.Received >= SilentAt(machine.Inspection.SilentAfter))
        {
            Silence = (happened.Received - LastReceived!.Value).Show();
        }
        else if (Silence is null && happened is not MaintenanceDone && run > GapsOfSilence * Math.Max(LongestRun, Expected(plannedRun)))
        {
            Silence = $"{machine.TimeUnit.Show(run)} of running";
        }
    }

    /// <summary>Advice can lengthen the gaps between readings, but a sensor with a steady rhythm is not excused for ever.</summary>
    private double Expected(double plannedRun) => Gaps < GapsToLearn || LongestRun <= 0 ? plannedRun : Math.Min(plannedRun, GapsOfSilence * LongestRun);

    /// <summary>What is wrong with the sensor, as a code and a clause; null if nothing is.</summary>
    public Warning? Fault(ReadingStatus status, string? unit) =>
        Silence is not null ? new("sensor-silent", $"it has sent nothing for {Silence}")
        : status == ReadingStatus.Stuck ? new("sensor-stuck", $"it has stayed at {LastValue.ShowIn(unit, 4)} while the machine ran")
        : status == ReadingStatus.Implausible ? new("sensor-implausible", $"it reads {LastValue.ShowIn(unit, 4)}, which this machine's wear cannot be")
        : null;
}
