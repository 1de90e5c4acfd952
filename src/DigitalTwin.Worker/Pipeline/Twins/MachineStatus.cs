using DigitalTwin.Connectors.Influx;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>
/// A machine's row on the dashboards. Advice alone would leave a machine looking well when it has none, when its twin has failed
/// or when it has stopped reporting, so each of those is a state too.
/// </summary>
internal static class MachineStatus
{
    /// <summary>For a twin that does not watch for silence itself. It outlasts a usual shutdown.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromDays(14);

    /// <summary>A machine that is planned by the month may report only once in each.</summary>
    private const double TimeUnitsOfSilence = 2;

    private static readonly string[] Flags = ["configured", "failed", "pm_due", "check_process", "sensor_fault", "twin_failed", "no_advice", "warned"];

    /// <summary>An alert reads the last value of one field, so each is written as 0 and not left out.</summary>
    public static InfluxPoint Removed(string machine) =>
        Flags.Aggregate(Point(machine, "removed", "It was taken out of the configuration."), (point, flag) => point.Field(flag, 0));

    /// <param name="warnings">Those of its latest advice.</param>
    public static InfluxPoint Of(HostedTwin twin, IReadOnlyList<Warning> warnings, DateTimeOffset now)
    {
        var (machine, heard) = (twin.Machine, twin.Twin.State.LastHeard);
        var summary = twin.Ledger.Summary ?? MachineSummary.Of(machine);
        var fault = summary.Fault is { } text ? new Warning("twin-failed", text) : null;
        var silence = twin.Twin.WakeAt is null && !HasSensorFault(summary, warnings) ? Silence(machine, now - heard) : null;
        List<Warning> all = [.. new[] { fault, silence }.OfType<Warning>(), .. warnings];
        var (state, reason) = summary.Urgency > 0 ? (summary.Action!.Value.Spelling(), summary.Reason)
            : fault is not null ? (fault.Code, fault.Message)
            : silence is not null ? ("silent", silence.Message)
            : summary.Action is { } action ? (action.Spelling(), summary.Reason)
            : heard is null ? ("never-heard", "No message has come for this machine. Check its topics with: digitaltwin listen")
            : ("waiting", "Messages come for this machine, but none that it can be advised on yet.");
        return Point(machine.Id, state, reason)
            .WithPlantFields(summary, all)
            .Field("configured", 1)
            .Field("attention", Math.Max(summary.Urgency, fault is not null || silence is not null || summary.Waiting ? 1 : 0))
            .Field("check_process", summary.Action is AdviceAction.CheckProcess ? 1 : 0)
            .Field("twin_failed", fault is null ? 0 : 1)
            .Field("no_advice", summary.Waiting && fault is null ? 1 : 0)
            .Field("warned", all.Count > 0 ? 1 : 0)
            .Field("type", machine.Options.Type ?? "")
            .Field("time_unit", machine.Options.TimeUnit.Spelling())
            .Field("currency_label", Label(machine.Options.Site.Currency))
            .Field("wear_unit_label", Label(machine.Options.WearUnit))
            .Field("maintenance_due_time", summary.MaintenanceDueAt is { } due ? new DateTimeOffset(due).ToUnixTimeMilliseconds() : null)
            .Field("confidence", summary.Confidence?.Spelling())
            .Field("next_lot", summary.NextLot)
            .Field("advice_time", summary.Time is { } time ? Math.Min(new DateTimeOffset(time).ToUnixTimeMilliseconds(), now.ToUnixTimeMilliseconds()) : null)
            .Field("last_heard", heard?.ToUnixTimeMilliseconds());
    }

    /// <summary>InfluxQL can neither join nor compute with text, so what a plant's table and its alerts sort and count by is written as numbers.</summary>
    public static InfluxPoint WithPlantFields(this InfluxPoint point, MachineSummary summary, IReadOnlyList<Warning> warnings) => point
        .Field("failed", summary.Action is AdviceAction.CorrectiveMaintenance ? 1 : 0)
        .Field("pm_due", summary.Action is AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent ? 1 : 0)
        .Field("sensor_fault", HasSensorFault(summary, warnings) ? 1 : 0)
        .Field("maintenance_due_hours", summary.MaintenanceDueIn * summary.TimeUnit.Hours())
        .Field("remaining_life_hours", summary.RemainingLife?.P50 * summary.TimeUnit.Hours())
        .Field("cost_per_day", summary.CostPerDay)
        .Field("saving_per_day", summary.SavingPerDay)
        .Field("warnings", string.Join(',', warnings.Select(warning => warning.Code)))
        .Field("warning_text", string.Join(' ', warnings.Select(warning => warning.Message)));

    /// <summary>As it ends a panel's title, since Grafana cannot put brackets around a variable only when that has a value.</summary>
    private static string Label(string? unit) => unit is null ? "" : $"({unit})";

    private static bool HasSensorFault(MachineSummary summary, IReadOnlyList<Warning> warnings) =>
        summary.Stale || summary.Action is AdviceAction.CheckSensor || warnings.Any(warning => Warning.IsOfSensor(warning.Code));

    private static Warning? Silence(Machine machine, TimeSpan? length) =>
        length is { } silent && silent > LongestSilence && silent.TotalHours > TimeUnitsOfSilence * machine.Options.TimeUnit.Hours()
            ? new Warning("sensor-silent", $"Nothing has come from this machine for {TimeSpan.FromDays(silent.Days).Show()}. Check its gateway.")
            : null;

    /// <summary>The id is a field too, since a dashboard's list of machines can be filtered only by fields.</summary>
    private static InfluxPoint Point(string machine, string state, string? reason) =>
        new InfluxPoint("status").Tag("machine", machine).Field("id", machine).Field("state", state).Field("reason", reason);
}
