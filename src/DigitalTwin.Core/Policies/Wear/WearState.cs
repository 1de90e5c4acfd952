using System.Text.Json.Serialization;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Estimation.Shifts;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Policies.Wear.Learning;
using DigitalTwin.Core.Policies.Wear.Planning;

namespace DigitalTwin.Core.Policies.Wear;

/// <summary>What a wear twin remembers. Both wear policies keep it, so changing from one to the other loses nothing.</summary>
internal class WearState
{
    public const string Name = "wear";

    public WearEstimator Estimator { get; set; } = new();

    public PendingReadings Unplaced { get; set; } = new();

    public SensorMonitor Sensor { get; set; } = new();

    public InspectionClock Inspections { get; set; } = new();

    public MeasuredRate Rate { get; set; } = new();

    public RunQuality Run { get; set; } = new();

    public DefectShares Defects { get; set; } = new();

    public ShiftEstimator Shifts { get; set; } = new();

    public WorkTracker Work { get; set; } = new();

    public ConditionWatch Conditions { get; set; } = new();

    public double RunningTime { get; set; }

    /// <summary>The items of the last lot that ended.</summary>
    public double? LastLot { get; set; }

    /// <summary>Whether the present life began with a renewal that nobody reported.</summary>
    public bool IsRenewalInferred { get; set; }

    [JsonPropertyName("Habit")]
    public AdvisedInspection LastAdvised { get; set; }

    /// <summary>The advice at the last running time before that of <see cref="LastAdvised"/>.</summary>
    [JsonPropertyName("HabitBefore")]
    public AdvisedInspection? AdvisedBefore { get; set; }

    /// <summary>It is not recalled when events are learned again, since whatever caused that is new evidence.</summary>
    public StandingAdvice? StandingPm { get; set; }

    /// <summary>Null while there is no model, or no reading since the last was checked.</summary>
    public ReadingForecast? Forecast { get; set; }

    public ForecastRecord Forecasts { get; set; } = new();

    /// <summary>Lets the next solve start from the last one. It changes the time taken, not the answer.</summary>
    [JsonPropertyName("Memo")]
    public WarmStartState? WarmStartState { get; set; }

    /// <summary>Takes over wear that was learned elsewhere. The present life is met anew at its next reading.</summary>
    public void StartFrom(WearEstimator learned) =>
        (Estimator, Unplaced, Sensor, Inspections, Work, Conditions, StandingPm, IsRenewalInferred, Forecast) =
            (learned, new(), new(), new(), new() { ReportedAt = RunningTime }, new(), null, false, null);
}

/// <summary>The last advice, to compare the next inspection with. It shapes advice only, never what is learned.</summary>
internal readonly record struct AdvisedInspection(double RunningTime, double LotTime, int Lots, bool InspectsEachLot);

/// <summary>What a wear machine passes to the others of its type.</summary>
internal sealed record SharedWear(WearEvidence Evidence) : IPeerEvidence;
