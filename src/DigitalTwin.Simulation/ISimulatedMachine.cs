using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Simulation;

/// <summary>A machine with known true parameters that does as it is advised. It shares no formulas with the solvers.</summary>
internal interface ISimulatedMachine
{
    /// <summary>
    /// Obeys the latest recommendation, or starts up if there is none yet, and runs on to the next point at which the twin advises.
    /// The last event must be one that makes advice due. Events carry the hour meter, and no stamp: the caller supplies the clock.
    /// </summary>
    IReadOnlyList<PlantEvent> Step(JsonObject? recommendation);
}
