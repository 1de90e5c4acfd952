namespace DigitalTwin.Core.Policies.RatePlan;

/// <summary>
/// The cheapest outputs within the limits of the paper's Eqs. 2 and 3, exactly, by forward dynamic programming. The least cost of reaching a stock is
/// convex and piecewise quadratic, so the stock is a rising piecewise linear function of its marginal cost. That curve is carried forward a period at a
/// time, and the outputs are read off going back.
/// </summary>
internal static class OutputSearch
{
    /// <summary>Free output is taken to cost this share of what stock does, which keeps the plan unique.</summary>
    private const double AlmostFree = 1e-8;

    public static double[] Run(RateCostModel model)
    {
        var (limits, yield, count) = (model.Machine.Production, model.Yield, model.Demand.Count);

        // Everything is in good items, and marginal costs are in units of output.
        var outputCost = Math.Max(limits.RateCost / (yield * yield), AlmostFree * limits.StockCost);
        var stockWeight = limits.StockCost == 0 ? 0 : limits.StockCost / outputCost;
        var arrivals = new (double[] Stocks, double[] Outputs)[count];
        List<double> prices = [0], stocks = [model.Stock];
        for (var period = 0; period < count; period++)
        {
            // At a marginal cost, the period makes that much, within its limits.
            var (least, most) = (model.OutputLimits(period).Least * yield, model.OutputLimits(period).Most * yield);
            Insert(prices, stocks, least);
            Insert(prices, stocks, most);
            var outputs = new double[prices.Count];
            for (var point = 0; point < prices.Count; point++)
            {
                outputs[point] = Math.Clamp(prices[point], least, most);
                stocks[point] += outputs[point] - model.Demand[period];
            }

            arrivals[period] = ([.. stocks], outputs);
            CutBelow(prices, stocks, Math.Min(model.SafetyStock(period), stocks[^1]));
            for (var point = 0; point < prices.Count; point++)
            {
                prices[point] += stockWeight * stocks[point];
            }
        }

        // Stock left at the end is worth nothing.
        var stock = Read(prices, stocks, 0);
        var rates = new double[count];
        for (var period = count - 1; period >= 0; period--)
        {
            var output = Read(arrivals[period].Stocks, arrivals[period].Outputs, stock);
            rates[period] = Math.Clamp(output / yield, model.OutputLimits(period).Least, model.OutputLimits(period).Most);
            stock += model.Demand[period] - output;
        }

        return rates;
    }

    private static void Insert(List<double> prices, List<double> stocks, double price)
    {
        var at = FirstAtLeast(prices, price);
        stocks.Insert(at, Read(prices, stocks, price));
        prices.Insert(at, price);
    }

    private static void CutBelow(List<double> prices, List<double> stocks, double floor)
    {
        if (FirstAtLeast(stocks, floor) is > 0 and var at)
        {
            (prices[at - 1], stocks[at - 1]) = (Read(stocks, prices, floor), floor);
            prices.RemoveRange(0, at - 1);
            stocks.RemoveRange(0, at - 1);
        }
    }

    /// <summary>Straight between the points, and level beyond the ends.</summary>
    private static double Read(IReadOnlyList<double> xs, IReadOnlyList<double> ys, double x)
    {
        var at = FirstAtLeast(xs, x);
        return at == 0 ? ys[0]
            : at == xs.Count ? ys[^1]
            : ys[at - 1] + (ys[at] - ys[at - 1]) * ((x - xs[at - 1]) / (xs[at] - xs[at - 1]));
    }

    private static int FirstAtLeast(IReadOnlyList<double> rising, double value)
    {
        var (low, high) = (0, rising.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = rising[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
