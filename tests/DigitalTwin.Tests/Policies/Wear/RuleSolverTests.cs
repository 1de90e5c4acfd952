using DigitalTwin.Core.Policies.Wear.Rules;
using DigitalTwin.Testing.Oracles;

namespace DigitalTwin.Tests.Policies.Wear;

public class RuleSolverTests
{
    public static TheoryData<string> Kinds => [.. RandomWearMachines.Kinds];

    /// <summary>The sweep goes backwards through the lattice, and the cost comes from following a life forwards.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void One_sweep_tells_whether_a_run_can_beat_a_cost_rate(string kind)
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var machine = RandomWearMachines.Create(kind, seed);
            var (power, limit, life) = (new[] { 1, 0.6, 2.5 }[seed % 3], machine.Wear.Limit, machine.Wear.Limit / machine.Prior.MeanRate!.Value);
            var scale = Math.Max(machine.Wear.Scale!.Value / limit, 1 / LifeModel.SteadiestLimit);
            var model = new LifeModel(life, 0, scale, 0.3, 0.05, 0.02 * (seed % 2), LifeCurve.Of(age => Math.Pow(age, power))) { Lead = seed < 6 ? 0 : life };
            var lattice = WearLattice.For(model, limit);
            var solver = new RuleSolver(lattice, [lattice.Transitions(model)(CandidateRuns.Near(machine, machine.Production.Rate, 1))]);

            var cost = solver.Solve(0, cap: null, tolerance: 1e-6).Totals.CostRate;

            Assert.Equal((true, false), (solver.CanBeat(1.001 * cost), solver.CanBeat(0.999 * cost)));
        }
    }
}
