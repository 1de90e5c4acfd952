using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Estimation.Production;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Policies.Ageing;

namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>All that a product-cycle twin remembers.</summary>
internal sealed class CycleState
{
    public AgeClock Age { get; set; } = new();

    /// <summary>The ages of the PMs that reported their defects.</summary>
    public AgeSample Counted { get; set; } = new();

    /// <summary>The same ages, weighted by the defects found.</summary>
    public AgeSample Finds { get; set; } = new();

    public long Pms { get; set; }

    public long DefectsFound { get; set; }

    public Dictionary<string, ProductState> Products { get; set; } = [];

    /// <summary>The product of the last lot that ended.</summary>
    public string? Finished { get; set; }

    /// <summary>The product that the plant has named since then.</summary>
    public string? Started { get; set; }

    public bool IsInLot { get; set; }

    /// <summary>The running time since the last lot ended.</summary>
    public double RunInLot { get; set; }

    /// <summary>The running time since the last items were counted.</summary>
    public double UncountedTime { get; set; }

    /// <summary>The lots that were begun and ended since the last PM; -1 while a lot that a PM interrupted is still running.</summary>
    public int LotsSincePm { get; set; }

    /// <summary>The products whose turns the last lot took, as a phrase.</summary>
    public string? PassedOver { get; set; }

    /// <summary>What is being made, or was made last, if it is none of the configured products.</summary>
    public string? Stranger { get; set; }

    /// <summary>Running time of the present or last lot that its items do not account for.</summary>
    public double UnexplainedTime { get; set; }

    public DueTimer Alarm { get; set; } = new();

    public FailureForecast? Forecast { get; set; }

    public ForecastRecord Forecasts { get; set; } = new();

    /// <summary>The running time since the last PM. Without a starting age, it is the least that it can be.</summary>
    public double AgeFrom(double? startAge) => Age.Run + (Age.IsKnown ? 0 : startAge ?? 0);

    /// <summary>Failures come faster on a machine that is not new, so the running before the first PM is left out unless its age is given.</summary>
    /// <param name="isAllThereIs">Whether to use it all the same, for want of anything else to plan with.</param>
    public DelayHistory History(double? startAge, bool isAllThereIs = false)
    {
        var (first, later) = Age.History();
        IEnumerable<AgePoint> Aged(AgeSample sample) =>
            startAge is null && !isAllThereIs ? [] : sample.Points.Select(point => new AgePoint(startAge ?? 0, (startAge ?? 0) + point.Y, point.Weight));
        return new([.. Aged(first.Stretches), .. later.Stretches.Points], [.. Aged(first.Failures), .. later.Failures.Points], Counted.Points, Finds.Points);
    }

    /// <summary>Null while a parameter is not configured and no defect has been seen.</summary>
    public DelayBelief? Belief(ProductCycleOptions machine)
    {
        var defects = machine.Defects;
        DelayBelief? From(DelayHistory history) => DelayBelief.From(history, defects.Rate, defects.DelayShape, defects.DelayScale, machine.PriorStrength);
        return From(History(machine.StartAge)) ?? From(History(machine.StartAge, isAllThereIs: true));
    }
}

internal sealed class ProductState
{
    public MeasuredRate Rate { get; set; } = new();

    public MeasuredYield Yield { get; set; } = new();

    /// <summary>The items of its last lot. Null if they were not counted.</summary>
    public double? LastLot { get; set; }

    public double? LotBefore { get; set; }

    /// <summary>Whether its last count took far longer than its rate allows. A second one in a row is believed.</summary>
    public bool WasSlow { get; set; }
}
