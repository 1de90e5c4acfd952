using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;
using DigitalTwin.Tests.Policies.Ageing;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Policies;

public class OutlookTests
{
    public static TheoryData<string> Examples => [.. PolicyCatalog.All.Select(policy => policy.Name), "pump"];

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_need_is_due_just_when_the_advice_is_and_putting_it_off_costs_ever_more(string example)
    {
        var machine = Machines.Example(example);
        var (twin, simulated) = (new Twin(machine), SimulatedMachines.Create(machine.Options, seed: 3));
        var (advice, dues) = (default(Advice), 0);
        for (var step = 0; step < 200 && dues < 2; step++)
        {
            advice = twin.Send([.. simulated.Step(advice?.Recommendation())]);
            var (decision, needs) = (advice.Decision, advice.Decision.Outlook!.Needs());
            if (decision.Action == AdviceAction.CorrectiveMaintenance)
            {
                continue;
            }

            Assert.All(needs, need => Assert.True(need is { Cycle: > 0, PmCost: > 0, Power: > 1 } && double.IsFinite(need.DueIn)));
            Assert.Equal(decision.Jobs, needs.Where(need => need.DueIn <= 0).Select(need => new DueWork(need.Work, need.Component)));
            if (decision.Jobs.Count > 0)
            {
                var cycle = needs[0].Cycle / machine.Options.TimeUnit.Hours();
                var (sooner, later) = (decision.Outlook!.Postponed(cycle / 4), decision.Outlook.Postponed(cycle / 2));
                Assert.True(later.Cost > Math.Max(0, sooner.Cost), $"{sooner} and {later}");
                Assert.InRange(sooner.FailureRisk, 1e-4, later.FailureRisk);
                dues++;
            }
        }

        Assert.Equal(2, dues);
    }

    [Fact]
    public void Putting_off_a_worn_machine_costs_what_simulated_lives_do()
    {
        const double Wear = 6.2, Weeks = 4, Week = 168;
        var machine = Machines.Example("pump", "PriorStrength=100000", "Inspection:Cost=0");
        var decision = new Twin(machine).Send(new WearReading(Wear) { OperatingHours = 0 }).Decision;
        var random = new Random(1);

        // Each hour that a life lasts puts off all later costs, at the long-run rate.
        var lives = Enumerable.Range(0, 20_000).Select(_ =>
        {
            var (level, days) = (Wear, 0);
            while (days < 7 * Weeks && (level += Gamma.Sample(random, 0.01 * 24, 1 / 0.15)) < 7.1)
            {
                days++;
            }

            var hasFailed = level >= 7.1;
            return (Failed: hasFailed ? 1.0 : 0, Cost: (hasFailed ? 6000 - 900 : 0) - decision.Best!.Cost * 24 * (days + (hasFailed ? 0.5 : 0)));
        }).ToList();

        var postponed = decision.Outlook!.Postponed(Weeks * Week);
        Near.Equal(lives.Average(life => life.Failed), postponed.FailureRisk, 0.03);
        Near.Equal(lives.Average(life => life.Cost), postponed.Cost, 0.03);
    }

    [Fact]
    public void Putting_off_a_weibull_machine_costs_its_further_repairs_less_the_long_run_rate()
    {
        // At full output with H(t) = (t/10)², a PM of 2,600 and repairs of 5,200, the cost rate is least at t = 7.07 weeks, or 7 whole ones.
        string[] flat = [.. Enumerable.Range(0, 26).Select(week => $"Demand:Mean:{week}=52")];
        var machine = Machines.Example("rate-plan", [.. flat, "Production:MinRate=52", "Failures:Shape=2", "Failures:Scale=10", "StartAge=7"]);

        var decision = new Twin(machine).Send(new DemandReport { Stock = 20, OperatingHours = 0 }).Decision;

        var (postponed, failures) = (decision.Outlook!.Postponed(3), 1 - 0.49);
        Assert.Equal(AdviceAction.PreventiveMaintenance, decision.Action);
        Near.Equal(5200 * failures - 3 * (2600 + 5200 * 0.49) / 7, postponed.Cost, 0.06);
        Near.Equal(1 - Math.Exp(-failures), postponed.FailureRisk, 1e-6);
    }
}
