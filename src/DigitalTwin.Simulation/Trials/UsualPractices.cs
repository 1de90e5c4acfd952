using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>One lot size, and maintenance when a raw reading reaches a threshold.</summary>
internal class FixedThreshold(WearMachineOptions machine, ThresholdPractice plan) : Practice
{
    protected ThresholdPractice Plan { get; set; } = plan;

    public static FixedThreshold RunToFailure(WearMachineOptions machine) => new(machine, new() { LotSize = machine.ClassicalLot(), PmThreshold = machine.Wear.FailureLevel });

    protected override Order Next(IReadOnlyList<PlantEvent> events, double age, Books books) => new(
        StopFor(Reading(events) is { } reading && machine.Prior.ProgressAt(reading) >= machine.Prior.ProgressAt(Plan.PmThreshold), events), Plan.LotSize, Plan.LotsPerInspection);
}

/// <summary>The papers' practice: the best fixed policy for the prior, and then for ever that for one plain gamma fit of the first lives.</summary>
internal sealed class FittedOnce(WearThresholdOptions machine, int livesFitted) : FixedThreshold(machine, Best(machine))
{
    private readonly List<(double Duration, double Gain)> _steps = [];
    private readonly List<WearPoint> _life = [default];

    protected override Order Next(IReadOnlyList<PlantEvent> events, double age, Books books)
    {
        if (books.Lives.Count < livesFitted && Reading(events) is { } reading)
        {
            _life.Add(new WearPoint(age, machine.Prior.ProgressAt(reading)));
        }
        else if (age == 0 && _life.Count > 1)
        {
            _steps.AddRange(StationaryFit.Rises([.. _life], 1));
            _life.RemoveRange(1, _life.Count - 1);
            if (books.Lives.Count == livesFitted && StationaryFit.Of(_steps) is { } fit)
            {
                Plan = Best(machine with { Wear = machine.Wear with { ShapeRate = fit.ShapeRate.Value, Scale = fit.Scale.Value } });
            }
        }

        return base.Next(events, age, books);
    }

    private static ThresholdPractice Best(WearThresholdOptions machine)
    {
        var best = ThresholdSearch.Run(new ThresholdProblem(machine)).Best;
        return new ThresholdPractice { LotSize = best.LotSize, PmThreshold = best.PmThreshold, LotsPerInspection = best.LotsPerInspection };
    }
}

/// <summary>The classical lot size, and a PM after a fixed number of lots.</summary>
/// <param name="inspects">Whether it pays for an inspection after each lot, to find failures and alarms before the PM does.</param>
internal sealed class FixedInterval(WearMachineOptions machine, int lots, bool inspects) : Practice
{
    private const int TrainingLives = 300;
    private const int MostIntervalsTried = 24;

    private readonly double _lotSize = machine.ClassicalLot();

    /// <summary>The cheapest such practice on lives of the true machine other than those that it is scored on.</summary>
    public static FixedInterval Best(WearTruth truth, int seed, CancellationToken cancellation)
    {
        var lotsInLife = truth.Life * truth.Machine.Production.Rate / truth.Machine.ClassicalLot();
        var lives = (int)Math.Clamp(20_000 / lotsInLife, 20, TrainingLives);
        return Enumerable.Range(1, MostIntervalsTried).Select(step => (int)Math.Ceiling(1.5 * lotsInLife * step / MostIntervalsTried)).Distinct()
            .SelectMany(lots => new[] { new FixedInterval(truth.Machine, lots, false), new FixedInterval(truth.Machine, lots, true) })
            .MinBy(practice =>
            {
                var books = practice.Run(truth, seed, lives, cancellation);
                var failures = books.Lives.Count(life => life.Failed) / (double)lives;
                return (Math.Max(failures, truth.Machine.Maintenance.MaxFailureProbability ?? 1), books.Now.Cost / books.Now.Time);
            })!;
    }

    public override string ToString() => $"A PM after {WearReasons.Lots(_lotSize, lots)}, the best such interval, {(inspects ? "inspecting after each" : "with no inspections")}";

    protected override Order Next(IReadOnlyList<PlantEvent> events, double age, Books books)
    {
        var isDue = age * machine.Production.Rate > (lots - 0.5) * _lotSize || (Reading(events) is { } reading && machine.Prior.ProgressAt(reading) >= machine.Wear.Limit);
        return new Order(StopFor(isDue, events), _lotSize, 1, inspects);
    }
}
