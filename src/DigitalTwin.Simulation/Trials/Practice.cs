using DigitalTwin.Core.Events;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

internal enum Stop
{
    None,
    Maintain,
    CheckProcess,
}

/// <summary>What a practice tells the machine to do next: a stop, or else lots.</summary>
internal readonly record struct Order(Stop Stop, double LotSize = 0, int Lots = 1, bool Inspects = true);

/// <summary>A way of running a wear machine. It knows only what the machine reports.</summary>
internal abstract class Practice
{
    /// <summary>Runs a new machine through a number of lives.</summary>
    public Books Run(WearTruth truth, int seed, int lives, CancellationToken cancellation = default)
    {
        var machine = new SimulatedWearMachine(truth, seed);
        IReadOnlyList<PlantEvent> events = [machine.Start()];
        while (machine.Books.Lives.Count < lives)
        {
            cancellation.ThrowIfCancellationRequested();
            var order = Next(events, machine.Age, machine.Books);
            events = order.Stop == Stop.Maintain && machine.Age > 0 ? [machine.Maintain()]
                : order.Stop == Stop.CheckProcess ? [machine.CheckProcess()]
                : order.Inspects ? machine.Make(order.LotSize, order.Lots)
                : [machine.MakeLot(order.LotSize)];
        }

        return machine.Books;
    }

    protected static double? Reading(IReadOnlyList<PlantEvent> events) => events.OfType<WearReading>().LastOrDefault()?.Value;

    protected static Stop StopFor(bool isDue, IReadOnlyList<PlantEvent> events) =>
        isDue ? Stop.Maintain : events[^1] is QualityCheck { Alarm: true } ? Stop.CheckProcess : Stop.None;

    /// <param name="events">What the machine has reported since the last order.</param>
    /// <param name="age">The running time since the last maintenance.</param>
    protected abstract Order Next(IReadOnlyList<PlantEvent> events, double age, Books books);
}
