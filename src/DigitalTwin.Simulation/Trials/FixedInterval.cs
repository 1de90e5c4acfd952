using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>The classical lot size, and a PM after a fixed number of lots.</summary>
/// <param name="inspects">Whether it pays for an inspection after each lot, to find failures and alarms before the PM does.</param>
internal sealed class FixedInterval(WearMachineOptions machine, int lots, bool inspects) : Practice
{
    /// <summary>Each interval is tried on as many lives as hold this many lots, within the two limits.</summary>
    private const double TrainingLots = 20_000;
    private const int FewestTrainingLives = 20;
    private const int MostTrainingLives = 300;

    /// <summary>The intervals tried are evenly spread up to this many lives.</summary>
    private const double LongestInterval = 1.5;
    private const int MostIntervalsTried = 24;

    private readonly double _lotSize = machine.ClassicalLot();

    /// <summary>The cheapest such practice on lives of the true machine other than those that it is scored on.</summary>
    public static FixedInterval Best(WearTruth truth, int seed, CancellationToken cancellation)
    {
        var lotsInLife = truth.Life * truth.Machine.Production.Rate / truth.Machine.ClassicalLot();
        var lives = (int)Math.Clamp(TrainingLots / lotsInLife, FewestTrainingLives, MostTrainingLives);

        // First by how far it breaks the cap on failures, if there is one, and then by cost.
        (double Failures, double CostRate) Score(FixedInterval practice)
        {
            var ledger = practice.Run(truth, seed, lives, cancellation);
            var failures = ledger.Lives.Count(life => life.Failed) / (double)lives;
            return (Math.Max(failures, truth.Machine.Maintenance.MaxFailureProbability ?? 1), ledger.Now.Cost / ledger.Now.Time);
        }

        return Enumerable.Range(1, MostIntervalsTried)
            .Select(step => (int)Math.Ceiling(LongestInterval * lotsInLife * step / MostIntervalsTried))
            .Distinct()
            .SelectMany(lots => new FixedInterval[] { new(truth.Machine, lots, inspects: false), new(truth.Machine, lots, inspects: true) })
            .MinBy(Score)!;
    }

    public override string ToString() =>
        $"A PM after {WearReasons.Run(machine, _lotSize, lots)}, the best such interval, {(inspects ? "with its inspections" : "with no inspections")}";

    protected override Instruction Next(IReadOnlyList<PlantEvent> events, double age, CostLedger ledger)
    {
        var hasMadeItsLots = age * machine.Production.Rate > (lots - 0.5) * _lotSize;
        var hasFailed = Reading(events) is { } reading && machine.Prior.ProgressAt(reading) >= machine.Wear.Limit;
        return new Instruction(StopFor(hasMadeItsLots || hasFailed, events), _lotSize, 1, inspects);
    }
}
