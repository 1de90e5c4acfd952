using DigitalTwin.Core.Estimation.Delays;
using DigitalTwin.Core.Estimation.Lives;
using DigitalTwin.Core.Estimation.Repairs;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.ProductCycle.Live;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Policies.RatePlan.Live;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Tests.Policies.Ageing;

/// <summary>A forecast starts from the present age. Failures are made so frequent here that the mean of the futures is as good as exact.</summary>
public class CostForecastTests
{
    [Fact]
    public void The_defects_already_in_the_machine_either_fail_or_are_found()
    {
        var machine = (ProductCycleOptions)Machines.Reference("mill", "Maintenance:Corrective:Duration=0").Options;
        var model = new CycleCostModel(machine, new DelayTime(10, 1, 12));
        CycleCosts At(double age) =>
            (CycleCosts)CycleForecaster.Forecast(model, null, model.Evaluate(12, [true, true, true]), age, untilPm: 6).CostBreakdown;

        var (fresh, aged) = (At(0), At(12));

        // The delay is exponential, so a defect's age does not matter.
        var (latent, surviving) = (10 * 12 * (1 - Math.Exp(-1)), Math.Exp(-0.5));
        Near.Equal(latent * (1 - surviving), (aged.Corrective - fresh.Corrective) / machine.Maintenance.Corrective.Cost, 0.01);
        Near.Equal(latent * surviving, (aged.DefectRepair - fresh.DefectRepair) / machine.Defects.RepairCost, 0.01);
    }

    [Fact]
    public void The_failures_of_the_age_already_reached_are_not_forecast_again()
    {
        var (machine, hazard) = ((RatePlanOptions)Machines.Reference("press").Options, new Weibull(2, 1));
        var model = new RateCostModel(machine with { Period = 1 }, [0, 0], 0, 0, hazard) { Age = 30 };
        var plan = model.Evaluate([machine.Production.MaxRate, machine.Production.MaxRate], pmIn: null);

        var forecast = new RateForecaster(model, plan, null).Forecast(new DemandBelief(1, 0, 1, 0), HazardBelief.From(_ => [], hazard, 1e6));

        Near.Equal(32 * 32 - 30 * 30, ((OutputCosts)forecast.CostBreakdown).Corrective / machine.Maintenance.Corrective.Cost, 0.02);
    }

    [Fact]
    public void A_horizon_that_ends_within_an_interval_has_only_that_part_of_its_failures()
    {
        var machine = Machines.Example(
            "component-age", "PriorStrength=1000000", "Horizon=20", "Costs:RepairLabour=1000", "Components:0:BaseFailureRate=5",
            "Components:0:RepairDuration=0.001", "Components:1:RepairDuration=0", "Components:2:RepairDuration=0");

        var forecast = ClosedLoop.Run(new Twin(machine), SimulatedMachines.Create(machine.Options, seed: 1)).First().Decision.Forecast!;

        Near.Equal(5 * 20, ((AgeCosts)forecast.CostBreakdown).Repair, 0.02);
    }
}
