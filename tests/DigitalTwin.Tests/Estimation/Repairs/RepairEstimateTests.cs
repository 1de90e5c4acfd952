using DigitalTwin.Core.Estimation.Repairs;

namespace DigitalTwin.Tests.Estimation.Repairs;

public sealed class RepairEstimateTests
{
    [Fact]
    public void One_machine_gives_Crows_closed_form()
    {
        double[] times = [40, 110, 110, 170, 190];
        var record = new RepairRecord("a", [new(200, RepairKind.End), .. times.Select(time => new RepairEvent(time, RepairKind.Failure))]);

        var hazard = RepairEstimate.From([record]).Hazard.Fit!.Hazard;

        var shape = times.Length / times.Sum(time => Math.Log(200 / time));
        Assert.Equal(shape, hazard.Shape, 1e-8);
        Assert.Equal(200 / Math.Pow(times.Length, 1 / shape), hazard.Scale, 1e-6);
    }

    [Fact]
    public void Imperfect_maintenance_is_noticed_and_can_be_allowed_for()
    {
        var random = new Random(1);
        var fleet = Enumerable.Range(0, 60).Select(_ => Simulate(random, scale: 100, pmEffectiveness: 0.6)).ToList();

        var renewing = RepairEstimate.From(fleet);
        var allowed = RepairEstimate.From(fleet, pmEffectiveness: 0.6).Hazard;

        Assert.Contains(renewing.Hazard.Warnings, warning => warning.Code == "pm-effectiveness");
        Assert.InRange(0.6, renewing.PmEffectiveness!.Interval.Lower, renewing.PmEffectiveness.Interval.Upper);
        Assert.InRange(2.5, allowed.ShapeInterval!.Lower, allowed.ShapeInterval.Upper);
        Assert.InRange(100, allowed.ScaleInterval!.Lower, allowed.ScaleInterval.Upper);
        Assert.Empty(allowed.Warnings);
    }

    [Fact]
    public void Unlike_machines_are_flagged()
    {
        var random = new Random(2);
        var fleet = Enumerable.Range(0, 20).Select(index => Simulate(random, scale: index < 4 ? 50 : 100, pmEffectiveness: 1)).ToList();

        Assert.Contains(RepairEstimate.From(fleet).Hazard.Warnings, warning => warning.Code == "units-differ");
    }

    /// <summary>Tosses a coin in each small step of time, with a PM after every 80 units of it.</summary>
    private static RepairRecord Simulate(Random random, double scale, double pmEffectiveness)
    {
        const double Step = 0.05;
        var events = new List<RepairEvent>();
        var age = 0.0;
        for (var tick = 1; tick <= 8000; tick++)
        {
            age += Step;
            if (random.NextDouble() < Step * 2.5 / scale * Math.Pow(age / scale, 1.5))
            {
                events.Add(new(tick * Step, RepairKind.Failure));
            }

            if (tick % 1600 == 0)
            {
                events.Add(new(tick * Step, RepairKind.Pm));
                age -= pmEffectiveness * 80;
            }
        }

        return new RepairRecord("simulated", events);
    }
}
