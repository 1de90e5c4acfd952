using System.Text.Json.Serialization;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>The advice at one time of a unit, from what had been read until then.</summary>
/// <param name="Reading">Null for the advice given to a new unit.</param>
/// <param name="Forecast">Of this reading, made just before it.</param>
internal sealed record Inspection(
    double Time,
    double? Reading,
    Quantiles? Forecast,
    double Wear,
    AdviceAction Action,
    double? LotSize,
    int? LotsPerInspection,
    double? InspectionInterval,
    double PmThreshold,
    double? FailureRisk,
    Quantiles? RemainingLife,
    double? CostOfWaiting,
    Confidence Confidence,
    string Reason)
{
    [JsonIgnore]
    public IReadOnlyList<RuleBand> Rules { get; init; } = [];

    [JsonIgnore]
    public (double LotSize, int Lots) Run => (LotSize ?? InspectionInterval!.Value, LotsPerInspection ?? 1);

    [JsonIgnore]
    public bool CallsForMaintenance => Action is AdviceAction.PreventiveMaintenance or AdviceAction.CorrectiveMaintenance;
}

internal enum Ending
{
    Pm,
    Failure,

    /// <summary>The record ends before the practice would have stopped. It is charged a PM there.</summary>
    CutShort,
}

/// <summary>How one recorded life would have gone under a practice.</summary>
/// <param name="StoppedAt">In the unit's own time.</param>
/// <param name="LifeGivenUp">The running time from a PM until the failure, or at least until the end of the record.</param>
/// <param name="Duration">Calendar time.</param>
internal sealed record CostedLife(Ending Ending, double StoppedAt, double LifeGivenUp, double Cost, double Duration);

/// <param name="Start">With <paramref name="End"/> and the other times, in the unit's own time.</param>
/// <param name="AdvisedAt">The first reading at which maintenance was advised, or the twin's own inspection before it that found it due.</param>
/// <param name="WarningTime">From then until the failure; 0 if the advice came no earlier.</param>
internal sealed record BacktestedLife(
    string Unit,
    double Start,
    double End,
    double? FailedAt,
    double? AdvisedAt,
    double? WarningTime,
    CostedLife Twin,
    CostedLife? Current,
    CostedLife FixedAlarm,
    double AlarmLevel,
    IReadOnlyList<Inspection> Inspections);

/// <summary>How often a 10 to 90% band held.</summary>
internal sealed record Coverage(int Forecasts, int Held)
{
    public double? Share => Forecasts > 0 ? (double)Held / Forecasts : null;

    public static Coverage Of(IEnumerable<(Quantiles Band, double Outcome)> forecasts)
    {
        var all = forecasts.ToList();
        return new Coverage(all.Count, all.Count(each => each.Outcome >= each.Band.P10 && each.Outcome <= each.Band.P90));
    }
}

/// <param name="LifeGivenUp">As a share of the recorded running time up to failure. It is a lower bound where lives were not run to failure.</param>
internal sealed record PracticeEstimate(double? CostRate, int Failures, int Pms, int CutShort, double LifeGivenUp);

/// <param name="Failures">The recorded lives that reached the failure level.</param>
/// <param name="FailuresAvoided">Those warned of early enough for an inspection to stop the life. The rest are the twin's failures.</param>
/// <param name="Saving">The share by which the twin's cost rate is below that of current practice.</param>
/// <param name="Limits">What this history cannot tell.</param>
internal sealed record BacktestReport(
    string Machine,
    string Policy,
    TimeUnit TimeUnit,
    double FailureLevel,
    int Readings,
    int Failures,
    int FailuresWarned,
    int FailuresAvoided,
    double? MedianWarningTime,
    Coverage NextReadingCoverage,
    Coverage RemainingLifeCoverage,
    PracticeEstimate Twin,
    PracticeEstimate? Current,
    PracticeEstimate FixedAlarm,
    double? Saving,
    Interval? SavingInterval,
    double? SavingOverAlarm,
    Interval? SavingOverAlarmInterval,
    IReadOnlyList<string> Limits,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyList<BacktestedLife> Lives)
{
    /// <summary>What the twin had learned of the conditions by the end.</summary>
    public IReadOnlyList<ConditionEffect>? Effects { get; init; }

    /// <summary>Whether the live machine now starts from what was learned.</summary>
    public bool Seeded { get; init; }
}
