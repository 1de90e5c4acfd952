using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.ComponentAge;
using DigitalTwin.Core.Policies.ProductCycle;
using DigitalTwin.Core.Policies.RatePlan;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearCycle;

namespace DigitalTwin.Simulation;

internal static class SimulatedMachines
{
    /// <param name="truth">The machine as it really is.</param>
    /// <param name="pace">How much faster than <paramref name="truth"/> says the machine wears or fails.</param>
    public static ISimulatedMachine Create(MachineOptions truth, int seed, double pace = 1) => truth switch
    {
        WearMachineOptions wear => new Wear.SimulatedWearMachine(new Wear.WearTruth(wear) { Speed = pace }, seed),
        WearCycleOptions rotation => new Wear.SimulatedRotation(rotation, Wear.SimulatedRotation.TruthOf(rotation) with { Speed = pace }, seed),
        ProductCycleOptions cycle => new Ageing.SimulatedCycleMachine(cycle, seed, pace),
        RatePlanOptions rate => new Ageing.SimulatedRateMachine(rate, seed, pace),
        ComponentAgeOptions components => new Ageing.SimulatedComponentMachine(components, seed, pace),
        _ => throw new NotSupportedException($"There is no simulated machine for {truth.Policy}."),
    };
}
