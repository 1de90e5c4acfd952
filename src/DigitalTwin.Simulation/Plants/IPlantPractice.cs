using DigitalTwin.Core.Events;

namespace DigitalTwin.Simulation.Plants;

internal sealed record PlantJob(PlantMachine Machine, DateTimeOffset Start)
{
    public DateTimeOffset End => Start + Machine.Member.Duration;
}

/// <summary>A way of running a whole simulated plant.</summary>
internal interface IPlantPractice
{
    /// <param name="events">What the machine reports at one time.</param>
    void Hear(PlantMachine machine, IReadOnlyList<PlantEvent> events, DateTimeOffset time);

    /// <summary>What the machine makes until its next inspection.</summary>
    (double LotSize, int Lots) NextRun(PlantMachine machine);

    /// <summary>The jobs that are under way, or that start before the plant's next inspection. There may be later ones too.</summary>
    IEnumerable<PlantJob> Plan(DateTimeOffset now, DateTimeOffset next);
}
