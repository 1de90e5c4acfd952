using System.Text.Json.Nodes;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>A machine's row in the plant list: the few fields of its latest advice that mean the same under every policy.</summary>
internal sealed record MachineSummary
{
    public required string Machine { get; init; }

    public required string Policy { get; init; }

    public string? Type { get; init; }

    public TimeUnit TimeUnit { get; init; }

    /// <summary>Whether the machine has had no advice yet.</summary>
    public bool Waiting => Action is null;

    public AdviceAction? Action { get; init; }

    public int Urgency => Action switch
    {
        AdviceAction.CorrectiveMaintenance => 4,
        AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent => 3,
        AdviceAction.CheckProcess => 2,
        AdviceAction.CheckSensor => 1,
        _ => 0,
    };

    public string? Reason { get; init; }

    public Confidence? Confidence { get; init; }

    public long Epoch { get; init; }

    public DateTime? Time { get; init; }

    /// <summary>When the worker last received anything from the machine.</summary>
    public DateTime? LastHeard { get; init; }

    public bool Stale { get; init; }

    public int WarningCount { get; init; }

    /// <summary>Why the twin could not replace this advice, if it has tried and failed.</summary>
    public string? Fault { get; init; }

    public double? NextLot { get; init; }

    public double? MaintenanceDueIn { get; init; }

    public DateTime? MaintenanceDueAt { get; init; }

    public string? WearUnit { get; init; }

    public string? Currency { get; init; }

    public Quantiles? RemainingLife { get; init; }

    public double? Wear { get; init; }

    public double? NewLevel { get; init; }

    public double? PmThreshold { get; init; }

    public double? FailureLevel { get; init; }

    public double? CostPerDay { get; init; }

    public double? SavingPerDay { get; init; }

    public static MachineSummary Of(Machine machine) => new()
    {
        Machine = machine.Id,
        Policy = machine.Policy.Name,
        Type = machine.Options.Type,
        TimeUnit = machine.Options.TimeUnit,
        WearUnit = machine.Options.WearUnit,
        Currency = machine.Options.Site.Currency,
    };

    public static MachineSummary Of(Advice advice, JsonObject recommendation, JsonObject? forecast) => Of(advice.Machine) with
    {
        Action = advice.Decision.Action,
        Reason = advice.Decision.Reason,
        Confidence = advice.Decision.Confidence,
        Epoch = advice.Epoch,
        Time = advice.Time.UtcDateTime,
        Stale = advice.IsStale,
        WarningCount = advice.Decision.Warnings.Count,
        NextLot = advice.Decision.NextLot,
        MaintenanceDueIn = advice.Decision.MaintenanceDueIn,
        MaintenanceDueAt = advice.MaintenanceDueAt?.UtcDateTime,
        RemainingLife = recommendation["remainingLife"] is { } life ? new((double)life["p10"]!, (double)life["p50"]!, (double)life["p90"]!) : null,
        Wear = (double?)recommendation["wear"],
        NewLevel = (double?)recommendation["newLevel"],
        PmThreshold = (double?)recommendation["pmThreshold"],
        FailureLevel = (double?)recommendation["failureLevel"],
        CostPerDay = (double?)forecast?["costPerDay"],
        SavingPerDay = (double?)forecast?["savingPerDay"],
    };

    /// <summary>The running hours from new to failed at a wear rate, if the machine has wear.</summary>
    public double? LifeHours(double? meanRate) => (FailureLevel - NewLevel) / meanRate is { } life ? Math.Abs(life) * TimeUnit.Hours() : null;
}
