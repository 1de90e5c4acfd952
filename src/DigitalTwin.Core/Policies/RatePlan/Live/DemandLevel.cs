namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>One period's demand beside what was expected, both divided by how much more than usual that period's demand varies.</summary>
internal readonly record struct SeenDemand(double Demand, double Expected);

/// <summary>Least squares for demand = bias·expected + noise, over the periods since demand last changed.</summary>
/// <param name="PriorInformation">What the prior bias counts as, in squares of expected demand.</param>
/// <param name="SpreadWeight">What the prior spread counts as, in periods.</param>
internal readonly record struct DemandLevel(double PriorBias, double PriorInformation, double? PriorSpread, double SpreadWeight)
{
    public int Periods { get; private init; }

    private double ExpectedSquares { get; init; }

    private double Products { get; init; }

    private double DemandSquares { get; init; }

    public DemandLevel With(SeenDemand seen) => this with
    {
        Periods = Periods + 1,
        ExpectedSquares = ExpectedSquares + seen.Expected * seen.Expected,
        Products = Products + seen.Expected * seen.Demand,
        DemandSquares = DemandSquares + seen.Demand * seen.Demand,
    };

    public DemandBelief Belief()
    {
        var information = PriorInformation + ExpectedSquares;
        var bias = information > 0 ? (PriorInformation * PriorBias + Products) / information : PriorBias;

        // The bias takes up to one degree of freedom.
        var freedom = SpreadWeight + Periods - (information > 0 ? ExpectedSquares / information : 0);
        var squares = SpreadWeight * Math.Pow(PriorSpread ?? 0, 2) + Math.Max(0, DemandSquares - 2 * bias * Products + bias * bias * ExpectedSquares);
        var spread = freedom >= 1 && Periods > 0 ? Math.Sqrt(squares / freedom) : PriorSpread;
        return new DemandBelief(bias, spread, Math.Max(1, freedom), information > 0 ? 1 / Math.Sqrt(information) : 0);
    }
}
