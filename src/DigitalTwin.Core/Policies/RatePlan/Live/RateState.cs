using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Estimation.Production;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>All that a rate-plan twin remembers.</summary>
internal sealed class RateState
{
    /// <summary>How many periods have ended.</summary>
    public long Periods { get; set; }

    public long Pms { get; set; }

    /// <summary>At the start of this period. Null until there is something better than the configured one.</summary>
    public double? Stock { get; set; }

    /// <summary>Whether <see cref="Stock"/> was reported, and not worked out.</summary>
    public bool IsStockCounted { get; set; }

    /// <summary>Whether the machine has ever sent a production count. If so, a period without one made nothing.</summary>
    public bool SendsCounts { get; set; }

    public double? LastOutput { get; set; }

    public OpenPeriod Open { get; set; } = new();

    public DemandHistory Demand { get; set; } = new();

    public PeriodCalendar Calendar { get; set; } = new();

    public LoadHistory Load { get; set; } = new();

    public MeasuredYield Yield { get; set; } = new();

    public ForecastRecord Forecasts { get; set; } = new();
}

/// <summary>The period that has not ended. How hard the machine ran in it is known only at its end, so its failures and PMs wait until then.</summary>
internal sealed class OpenPeriod
{
    private const int MostMarks = 200;

    public double Made { get; set; }

    public double Good { get; set; }

    public double Ran { get; set; }

    public List<PeriodMark> Marks { get; set; } = [];

    /// <summary>The latest stock reported in the course of the period.</summary>
    public StockCount? Counted { get; set; }

    /// <summary>A failure that came without a meter reading is placed halfway to the next running time that arrives.</summary>
    public void Run(double ran)
    {
        for (var index = Marks.Count - 1; ran > 0 && index >= 0 && Marks[index] is { IsPm: false, IsTimed: false }; index--)
        {
            Marks[index] = new PeriodMark(Ran + ran / 2, IsPm: false, IsTimed: true);
        }

        Ran += ran;
    }

    public void Mark(bool isPm, bool isTimed)
    {
        if (Marks.Count == MostMarks)
        {
            Marks.RemoveAt(0);
        }

        Marks.Add(new PeriodMark(Ran, isPm, isTimed));
    }

    /// <summary>
    /// The share of the period's running that came before a mark. With no clock at all, a PM opens the period and a failure is in
    /// its middle.
    /// </summary>
    public double Position(PeriodMark mark) => Ran > 0 ? mark.At / Ran : mark.IsPm ? 0 : 0.5;
}

/// <summary>A PM or a failure, so much running time into the period.</summary>
internal sealed record PeriodMark(double At, bool IsPm, bool IsTimed);

/// <param name="Good">The period's good items up to then.</param>
internal sealed record StockCount(double Stock, double Good);
