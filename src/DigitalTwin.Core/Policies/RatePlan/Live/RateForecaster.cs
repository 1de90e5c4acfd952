using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Policies.Ageing;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace DigitalTwin.Core.Policies.RatePlan.Live;

/// <summary>
/// The cost of the plan's periods as they will be run. The worker plans again each period, so surprises in demand do not
/// pile up in the stock as they do in the plan's own cost: each simulated period corrects its output for the stock it finds.
/// </summary>
internal sealed class RateForecaster(RateCostModel model, OutputPlan plan, int? pmIn)
{
    private readonly OutputOptions _limits = model.Machine.Production;
    private readonly double[] _safetyStocks = [.. plan.Rates.Select((_, period) => model.SafetyStock(period))];

    private RateCostModel Renewed => model with { Age = 0, PeriodsSincePm = 0, PartBeforePm = 0 };

    public CostForecast Forecast(DemandBelief demand, HazardBelief? failures)
    {
        var stops = model.Machine.Maintenance;
        var interval = model.Hazard is null ? model.Machine.Current?.PmPeriods : PmSearch.Run(Renewed, plan.Rates);
        var (pms, ageAfter, savingUnder) = (PmTimes(interval), model.AgeAfter(plan.Rates, model.Hazard?.Shape ?? 1), Saving(demand.Bias));
        Future Draw(Random random)
        {
            var (bias, spread) = demand.Draw(random);
            var (stock, output) = Produce(random, demand.Bias > 0 ? bias / demand.Bias : 1, model.Spread > 0 ? spread / model.Spread : 0);
            var hazard = failures?.Draw(random);
            var corrective = MonteCarloForecast.Count(random, hazard is null ? 0 : Failures(hazard, ageAfter, pms)) * stops.Corrective.Cost;
            return new Future([stock, output, pms.Count * stops.Preventive.Cost, corrective], savingUnder?.Invoke(hazard));
        }

        var horizon = plan.Rates.Count * model.Machine.Period;
        var reach = (double)(model.Machine.Current?.PmPeriods ?? plan.Rates.Count) / interval ?? 1;
        return MonteCarloForecast.Forecast(horizon, Draw, parts => new OutputCosts(parts[0], parts[1], parts[2], parts[3]), reach);
    }

    /// <summary>
    /// What the advice saves under a hazard. Both ways start new and from the configured stock, as in <c>solve</c>: today's practice would not have
    /// led to the present stock, and its fixed outputs would be charged with that for the whole horizon.
    /// </summary>
    private Func<Weibull?, double>? Saving(double bias)
    {
        var fresh = Renewed with { Stock = _limits.Stock, FirstRisk = null };
        if (fresh.Current(bias) is not { } today)
        {
            return null;
        }

        var rates = OutputSearch.Run(fresh);
        var advised = fresh.Evaluate(rates, PmSearch.Run(fresh, rates));
        Func<Weibull?, double> CostOf(OutputPlan way)
        {
            var periods = way.PmPeriods ?? rates.Length;
            var age = fresh.AgeAfter(way.Rates, model.Hazard?.Shape ?? 1)(periods);
            return hazard => way.TotalCost - way.CostBreakdown.Corrective
                + (hazard is null ? 0 : (fresh with { Hazard = hazard }).MaintenanceRates(periods, age).Corrective * rates.Length * model.Machine.Period);
        }

        var (ofToday, ofAdvice) = (CostOf(today), CostOf(advised));
        return hazard => ofToday(hazard) - ofAdvice(hazard);
    }

    /// <summary>The periods that open with a PM. After the next one, they come at the interval that suits a new machine.</summary>
    private List<int> PmTimes(int? interval)
    {
        List<int> times = [];
        for (var time = pmIn; time < plan.Rates.Count; time += interval)
        {
            times.Add(time.Value);
        }

        return times;
    }

    /// <param name="bias">The true demand over the plan's; likewise <paramref name="spread"/>.</param>
    private (double Stock, double Output) Produce(Random random, double bias, double spread)
    {
        // Away from the safety stock, the optimal correction is the steady gain of the linear-quadratic regulator.
        var ratio = _limits.StockCost > 0 ? _limits.RateCost / _limits.StockCost : double.PositiveInfinity;
        var gain = 2 / (1 + Math.Sqrt(1 + 4 * ratio));
        var (surprise, stocks, outputs) = (0.0, model.Stock * model.Stock, 0.0);
        for (var period = 0; period < plan.Rates.Count; period++)
        {
            var spare = Math.Max(0, plan.Stocks[period] - _safetyStocks[period]);
            var correction = spare > model.StockTolerance ? Math.Max(-gain * surprise, -surprise - spare) : -surprise;
            var output = Math.Clamp(plan.Rates[period] + correction / model.Yield, model.OutputLimits(period).Least, model.OutputLimits(period).Most);
            var demand = Math.Max(0, bias * model.Demand[period] + spread * model.SpreadOf(period) * Normal.Sample(random, 0, 1));
            surprise += model.Yield * (output - plan.Rates[period]) - (demand - model.Demand[period]);
            (stocks, outputs) = (stocks + Math.Pow(plan.Stocks[period] + surprise, 2), outputs + output * output);
        }

        return (_limits.StockCost * stocks, _limits.RateCost * outputs);
    }

    private double Failures(Weibull hazard, Func<int, double> ageAfter, List<int> pms)
    {
        var (from, expected) = (0.0, -hazard.CumulativeHazard(model.Age));
        foreach (var end in pms.Append(plan.Rates.Count))
        {
            (from, expected) = (ageAfter(end), expected + hazard.CumulativeHazard(ageAfter(end) - from));
        }

        return expected;
    }
}
