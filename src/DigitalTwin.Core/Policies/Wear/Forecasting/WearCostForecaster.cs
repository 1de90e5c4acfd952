using DigitalTwin.Core.Numerics;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.Wear.Rules;

namespace DigitalTwin.Core.Policies.Wear.Forecasting;

/// <summary>The cost of following a policy's rules from the present state.</summary>
/// <param name="isStopDue">Whether maintenance is advised now.</param>
internal sealed class WearCostForecaster(WearSnapshot known, IWearRules rules, bool isStopDue)
{
    /// <param name="savingRate">The long-run cost per time unit that the plan saves against today's practice.</param>
    public CostForecast Forecast(double? savingRate)
    {
        // A fixed seed: the forecast moves only when what is known does.
        var (machine, limit, draws) = (known.Machine, known.Machine.Wear.Limit, new RandomVariates(1));
        var life = limit / known.Belief.MeanRate * machine.Production.Rate / machine.Production.Demand;
        var horizon = machine.ForecastHorizon ?? CostFutures.Horizon(life, machine.TimeUnit);
        var intervals = horizon / rules.Runs[rules.Choose(known.Belief.WearAgeAt(limit / 2), limit / 2)].Duration;
        var simulation = new WearCostSimulator(known, rules, isStopDue, draws);
        return CostFutures.Forecast(known.Belief, draws, (horizon, intervals, life), simulation.Simulate, savingRate);
    }
}
