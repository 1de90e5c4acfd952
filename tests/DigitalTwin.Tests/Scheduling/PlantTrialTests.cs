using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Simulation.Plants;
using DigitalTwin.Worker.Configuration;
using MathNet.Numerics.Distributions;

namespace DigitalTwin.Tests.Scheduling;

public class PlantTrialTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void The_bound_and_the_rivals_of_the_reference_hall_agree_with_a_separate_simulation()
    {
        var hall = PlantLoader.Load(Repository.Fixture("reference/hall.json"));
        var expected = JsonNode.Parse(File.ReadAllText(Repository.Fixture("reference/hall.expected.json")))!;
        var trial = new PlantTrial(hall.Site, hall.Machines, new(Runs: 2, Weeks: 250));
        double CostRate(double share, bool isWorstFirst) =>
            trial.Score(() => new QueuedPractice(share, isWorstFirst), null, Cancellation).Average(run => run.Cost) / (250 * 168);

        Near.Equal((double)expected["lowerBound"]!, trial.Bound(Cancellation), 0.005);
        Near.Equal((double)expected["ownAdviceQueued"]!, CostRate(1, isWorstFirst: false), 0.03);
        Near.Equal((double)expected["bestLoweredThreshold"]!, CostRate(0.75, isWorstFirst: true), 0.02);
    }

    /// <summary>The reference hall takes minutes, and is a benchmark.</summary>
    [Fact]
    public void Twins_and_scheduler_in_closed_loop_come_near_the_bound_and_beat_the_best_lowered_thresholds()
    {
        var hall = new DeskPlant(Repository.Fixture("small-hall.json")).Configuration;

        var report = new PlantTrial(hall.Site, hall.Machines, new(Runs: 2, Weeks: 60)).Run(null, Cancellation);

        var cost = report[PlantTrialReport.Schedule].CostRate.Mean;
        Assert.InRange(cost / report.LowerBound, 0.95, 1.05);
        Assert.True(cost < report[PlantTrialReport.Lowered].CostRate.Mean);
        Assert.True(cost < 0.7 * report[PlantTrialReport.OwnAdvice].CostRate.Mean);
    }

    [Fact]
    public void The_near_days_keep_most_of_their_jobs_at_each_round_of_readings_and_all_without_news()
    {
        var (plant, random) = (new DeskPlant(Repository.Fixture("reference/hall.json")), new Random(1));
        var (hall, now) = (plant.Configuration, new DateTimeOffset(2026, 3, 2, 5, 59, 0, TimeSpan.Zero));
        var wear = hall.Machines.ToDictionary(each => each.Id, _ => 0.7 * random.NextDouble());
        var (near, moved) = (0, 0);
        for (var round = 0; round < 21; round++, now = now.AddHours(8))
        {
            var before = plant.Schedule?.Jobs ?? [];
            foreach (var (id, options) in hall.Machines.Select(each => (each.Id, (WearMachineOptions)each.Options)))
            {
                if (wear[id] >= 1 || before.Any(job => job.Machine == id && job.Start < now))
                {
                    plant.Send(id, new MaintenanceDone(MaintenanceKind.Preventive) { OperatingHours = 8 * (round - 1) }, now.AddHours(-7));
                    wear[id] = 0;
                }

                wear[id] += Gamma.Sample(random, 8 * options.Wear.ShapeRate!.Value, 1 / options.Wear.Scale!.Value);
                plant.Send(id, new WearReading(wear[id]) { OperatingHours = 8 * round }, now);
            }

            plant.Plan(now);
            var kept = plant.Schedule!.Jobs.Select(job => (job.Id, job.Start)).ToHashSet();
            var soon = before.Where(job => job.Start > now && job.Start < now.AddDays(3)).ToList();
            (near, moved) = (near + soon.Count, moved + soon.Count(job => !kept.Contains((job.Id, job.Start))));

            plant.Plan(now.AddSeconds(20));
            Assert.Equal(kept.Order(), plant.Schedule.Jobs.Select(job => (job.Id, job.Start)).Order());
        }

        Assert.True(near > 100 && moved < 0.15 * near, $"{moved} of {near} moved.");
    }
}
