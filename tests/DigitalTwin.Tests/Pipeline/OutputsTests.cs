using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Tests.Pipeline;

public class OutputsTests
{
    [Fact]
    public void A_step_that_has_left_the_plan_is_written_once_with_no_work()
    {
        using var folder = new TemporaryFolder();
        using var store = Store.Open(new() { Directory = folder.Path });
        var twin = HostedTwin.Load(Machines.Example("rate-plan"), new(), store);
        IEnumerable<bool> WithWork(int steps)
        {
            var outputs = new Outputs(writesPoints: true);
            var plan = Enumerable.Repeat(new PlanStep("period", "make"), steps).ToList();
            var decision = new Decision
            {
                Action = AdviceAction.Continue,
                Reason = "",
                Confidence = Confidence.Prior,
                Best = null,
                Estimate = new { },
                Forecast = null,
                Plan = plan,
            };
            outputs.AddAdvice(twin, new Advice(twin.Machine, 1, WearStream.Start, decision, IsStale: false));
            return outputs.Lines.Where(line => line.StartsWith("plan,", StringComparison.Ordinal))
                .Select(line => !line.Contains("work=\"\"", StringComparison.Ordinal));
        }

        Assert.Equal([true, true, true], WithWork(3));
        Assert.Equal([true, false, false], WithWork(1));
        Assert.Equal([true], WithWork(1));
    }
}
