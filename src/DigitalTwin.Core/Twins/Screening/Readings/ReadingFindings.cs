using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Core.Twins.Screening.Readings;

/// <summary>What a planner is told about readings and maintenance reports: what was seen, what was done about it, and the remedy.</summary>
internal static class ReadingFindings
{
    public const string Reversed = "sensor-reversed";
    public const string DroppedOut = "sensor-dropout";
    public const string Withdrawn = "readings-taken-back";
    public const string Unconfirmed = "maintenance-unconfirmed";
    public const string Moved = "maintenance-moved";

    private const int Digits = 4;

    public static Finding MachineOff(double reading, in WearGauge gauge) => new(
        "machine-off",
        $"The reading of {reading.ShowIn(gauge.Unit, Digits)} came while the machine stood still, so it was not taken for wear. "
        + "If the machine was maintained, report it.",
        Expiry.Readings,
        Lasts: 1);

    public static Finding OutOfRange(double reading, in WearGauge gauge) => new(
        "sensor-out-of-range",
        $"The reading of {reading.ShowIn(gauge.Unit, Digits)} is "
        + (reading < gauge.ValidMin ? $"below Wear:ValidMin ({gauge.ValidMin.Value.Show()})" : $"above Wear:ValidMax ({gauge.ValidMax!.Value.Show()})")
        + ", so it was not taken for wear. Check the sensor and its wiring.",
        Expiry.Readings,
        Lasts: 1);

    public static Finding Dropout(double reading, in WearGauge gauge) => new(
        DroppedOut,
        $"The readings have fallen to {reading.ShowIn(gauge.Unit, Digits)} and do not move as wear does, so they are set aside. "
        + "Check the sensor and its wiring. "
        + "If the machine is off, send operatingHours. If a new machine reads so, report the maintenance and set Wear:NewLevel.",
        Expiry.Readings,
        Lasts: 1);

    public static Finding TakenBack(long count, double reading, in WearGauge gauge) => new(
        Withdrawn,
        $"{Phrases.Count(count, "reading")} of about {reading.ShowIn(gauge.Unit, Digits)} proved not to be wear, "
        + "and all that was learned from that was taken back. "
        + "It was probably a dropout, a fault value or the machine being off. Wear:ValidMin and ValidMax set such values aside at once.",
        Expiry.Readings);

    public static Finding Repeated(long count, double reading, in WearGauge gauge) => new(
        Withdrawn,
        $"The sensor repeated {reading.ShowIn(gauge.Unit, Digits)} in {Phrases.Count(count, "reading")} while the machine ran, and that was taken back. "
        + "It probably stuck, or the gateway sent an old value: check both.",
        Expiry.Readings);

    public static Finding RunsWrongWay(double progress, in WearGauge gauge) => new(
        Reversed,
        $"The signal runs the wrong way, and has gone steadily to {gauge.Prior.ReadingAt(progress).ShowIn(gauge.Unit, Digits)}, "
        + "away from the failure level of "
        + $"{gauge.Prior.FailureLevel!.Value.ShowIn(gauge.Unit)}. Set Wear:FailureLevel on that side of Wear:NewLevel (perhaps "
        + $"{gauge.Prior.ReadingAt(-gauge.Limit).Show(Digits)}), or turn the signal round with a Scale of -1.",
        Expiry.Never);

    public static Finding MayBeLate() => new(
        Unconfirmed,
        "Maintenance was reported, but the wear had already dropped once with no report, so this may be a late entry of that. "
        + "The next reading will settle it. Give each report the time of the work.",
        Expiry.Never);

    public static Finding NotShown() => new(
        Unconfirmed,
        "Maintenance was reported, but the readings after its time show no drop in wear. It will count when one does. "
        + "Its time or time zone is probably wrong, or the work did not renew the machine.",
        Expiry.Never);

    public static Finding MovedToDrop() => new(
        Moved,
        "A maintenance report was moved to where the wear dropped, since the readings contradict its time. "
        + "Give each report the time of the work, with its zone.",
        Expiry.Readings);

    public static Finding Unchecked(TimeSpan late) => new(
        Moved,
        $"A maintenance report is dated {late.Show()} before messages that had already come, and was put there. Nothing else can check that. "
        + "If it was not late, a clock or a time zone is wrong. Send operatingHours with each report.",
        Lasts: 1);

    public static Finding MovedToMeter(double meter) => new(
        Moved,
        $"A maintenance report was moved to when the hour meter showed its {meter.Show(7)}. If that value is wrong, so is the machine's age. "
        + "Give each report the time of the work, with its zone.");
}
