using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Orders;

/// <summary>What delaying a machine's due work would bring, as of its latest event. It is seldom asked, so a copy of the twin works it out.</summary>
/// <param name="peers">Gives the evidence of other machines of its type.</param>
internal sealed class Delays(Twin twin, Func<IReadOnlyList<IPeerEvidence>> peers)
{
    /// <summary>A refusal notes the delay that carries this risk, which leaves room for the risk to grow clearly.</summary>
    private const double NotedRisk = 0.1;

    // That delay is looked for between a minute and ten years of running, to about a thousandth of itself.
    private const double ShortestHours = 1.0 / 60;
    private const double LongestHours = 10 * 365.25 * 24;
    private const int Halvings = 14;

    private Advice Advice => field ??= Twin.Load(twin.Machine, twin.Save()).Advise(peers());

    /// <summary>Null if the policy cannot say.</summary>
    public Postponement? Until(DateTimeOffset until, WorkOrder order) =>
        Advice.Decision.Outlook?.Postponed(twin.Dates.Between(Advice.Time, until), order.Component) is { } delay
        && double.IsFinite(delay.Cost + delay.FailureRisk) ? delay : null;

    public RefusedRisk RiskOfRefusing(WorkOrder order)
    {
        var unit = twin.Machine.Options.TimeUnit.Hours();
        double Risk(double time) => Advice.Decision.Outlook?.Postponed(time, order.Component).FailureRisk ?? 0;
        var (safe, risky) = (ShortestHours / unit, LongestHours / unit);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = Math.Sqrt(safe * risky);
            (safe, risky) = Risk(middle) < NotedRisk ? (middle, risky) : (safe, middle);
        }

        return new RefusedRisk(safe, Risk(safe));
    }
}
