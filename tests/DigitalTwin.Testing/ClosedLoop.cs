using System.Text.Json.Nodes;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation;

namespace DigitalTwin.Testing;

/// <summary>A twin and a simulated machine talking to each other with no broker between them.</summary>
internal static class ClosedLoop
{
    /// <summary>The advice at the end of each of the machine's steps, without end.</summary>
    public static IEnumerable<Advice> Run(Twin twin, ISimulatedMachine machine)
    {
        var time = twin.State.LastTime ?? DateTimeOffset.UnixEpoch;
        JsonObject? recommendation = null;
        while (true)
        {
            var due = false;
            foreach (var happened in machine.Step(recommendation))
            {
                time = time.AddSeconds(1);
                var reaction = twin.Learn(happened with { Received = time });
                due = reaction.Refusal is null ? reaction.IsAdviceDue : throw new InvalidOperationException(reaction.Refusal);
            }

            var advice = due ? twin.Advise([]) : throw new InvalidOperationException("The machine's step did not end with advice being due.");
            recommendation = advice.Recommendation();
            yield return advice;
        }
    }
}
