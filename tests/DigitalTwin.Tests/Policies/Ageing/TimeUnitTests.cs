using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Tests.Policies.Ageing;

public class TimeUnitTests
{
    [Theory]
    [InlineData("product-cycle")]
    [InlineData("rate-plan")]
    [InlineData("component-age")]
    public void A_machine_configured_in_minutes_gets_the_same_advice(string policy)
    {
        var machine = Machines.Example(policy);
        var minutes = 60 * machine.Options.TimeUnit.Hours();
        var (twin, other) = (new Twin(machine), new Twin(machine with { Options = Rescaled(machine.Options, minutes) with { TimeUnit = TimeUnit.Minute } }));
        var plant = SimulatedMachines.Create(machine.Options, seed: 4, pace: 2);
        Advice? advice = null;
        for (var step = 0; step < 40; step++)
        {
            var events = plant.Step(advice?.Recommendation()).ToArray();
            advice = twin.Send(events);
            var (ours, theirs) = (advice.Decision, other.Send(events).Decision);

            Assert.Equal(ours.Action, theirs.Action);
            Assert.Equal(ours.MaintenanceDueIn!.Value, theirs.MaintenanceDueIn!.Value / minutes, 1e-6);
            Near.Equal(ours.Forecast!.Cost.Mean, theirs.Forecast!.Cost.Mean, 1e-5);
        }
    }

    private static MachineOptions Rescaled(MachineOptions options, double k)
    {
        StopOptions Longer(StopOptions stop) => stop with { Duration = stop.Duration * k };
        return options switch
        {
            ProductCycleOptions cycle => cycle with
            {
                Horizon = cycle.Horizon * k,
                Products = [.. cycle.Products.Select(product => product with { Rate = product.Rate / k, HoldingCost = product.HoldingCost / k })],
                Setup = Longer(cycle.Setup),
                Defects = cycle.Defects with { Rate = cycle.Defects.Rate / k, DelayScale = cycle.Defects.DelayScale * k },
                Maintenance = new() { Preventive = Longer(cycle.Maintenance.Preventive), Corrective = Longer(cycle.Maintenance.Corrective) },
            },
            RatePlanOptions rate => rate with { Period = rate.Period * k, Failures = rate.Failures with { Scale = rate.Failures.Scale * k } },
            ComponentAgeOptions { Costs: var costs } parts => parts with
            {
                Horizon = parts.Horizon * k,
                AgeStep = parts.AgeStep * k,
                MaxAge = parts.MaxAge * k,
                Production = new() { Rate = parts.Production.Rate / k },
                Costs = costs with
                {
                    Monitoring = costs.Monitoring / k,
                    PmLabour = costs.PmLabour / k,
                    RepairLabour = costs.RepairLabour / k,
                    LostProduction = costs.LostProduction / k,
                },
                Components =
                [
                    .. parts.Components.Select(part => part with
                    {
                        Scale = part.Scale * k,
                        PmDuration = part.PmDuration * k,
                        ReplacementDuration = part.ReplacementDuration * k,
                        RepairDuration = part.RepairDuration * k,
                        SpeedLoss = part.SpeedLoss / (k * k),
                    }),
                ],
                Current = null,
            },
            _ => throw new ArgumentException(options.Policy),
        };
    }
}
