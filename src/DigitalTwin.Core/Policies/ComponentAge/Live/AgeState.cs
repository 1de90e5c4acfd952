using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ComponentAge.Live;

/// <summary>All that a component-age twin remembers.</summary>
internal sealed class AgeState
{
    public Dictionary<string, ComponentState> Components { get; set; } = [];

    public MeasuredRate Rate { get; set; } = new();

    /// <summary>The items that ageing has cost since the last count. Added to it, they give the rate of a new machine.</summary>
    public double SlowedItems { get; set; }

    public DefectShares Shares { get; set; } = new();

    public QualityRun Run { get; set; } = new();

    public DueTimer Alarm { get; set; } = new();

    public ForecastRecord Forecasts { get; set; } = new();
}

internal sealed class ComponentState
{
    public AgeClock Age { get; set; } = new();

    /// <summary>Its PMs and replacements so far.</summary>
    public long Stops { get; set; }

    /// <summary>A failure puts a component out of control until its next PM or replacement.</summary>
    public bool IsShifted { get; set; }

    public FailureForecast? Forecast { get; set; }

    /// <summary>A PM leaves 1 - effectiveness of the age gained since the last one, and so of all the running before it.</summary>
    /// <param name="before">The running that the twin saw before the last PM; 0 if it has seen no PM.</param>
    /// <returns>The effective age at which the stretch after that PM began, or else the twin did.</returns>
    public static double AgeAfter(double before, double pmEffectiveness, StartingAge start) =>
        start.Lasting + (before > 0 ? (1 - pmEffectiveness) * (start.SincePm + before) : start.SincePm);

    /// <param name="start">Counts only until the first replacement.</param>
    public double EffectiveAge(double pmEffectiveness, StartingAge start) => AgeAfter(Age.Before, pmEffectiveness, Age.IsKnown ? default : start) + Age.Run;
}

/// <summary>The production since the last lot end or maintenance.</summary>
internal sealed class QualityRun
{
    public double Items { get; set; }

    public double? Defective { get; set; }

    public double Time { get; set; }

    public double ShiftedTime { get; set; }

    public void Add(Moment moment, bool isShifted)
    {
        Items += moment.Made;
        Time += moment.Ran;
        ShiftedTime += isShifted ? moment.Ran : 0;
        if (moment.Defective is { } defective)
        {
            Defective = (Defective ?? 0) + defective;
        }
    }
}
