using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>One lot size and one PM threshold, chosen together for the lowest long-run cost.</summary>
internal sealed class WearThresholdPolicy() : Policy<WearThresholdOptions, WearState>("wear-threshold", WearState.Name)
{
    protected override Solution Solve(WearThresholdOptions options)
    {
        if (options.Wear.ShapeRate is null)
        {
            const string Advice = "Give Wear:ShapeRate and Wear:Scale, which 'fit wear' estimates from a history, or let the worker learn them.";
            return new Solution { Policy = Name, Summary = "Nothing is known of its wear yet.", Best = null, Warnings = [new("no-wear-parameters", Advice)] };
        }

        var problem = new ThresholdProblem(options);
        var (best, _) = ThresholdSearch.Run(problem);
        var current = Current(problem);
        var summary = $"Inspect after {WearReasons.Lots(best.LotSize, best.LotsPerInspection)}, and do a PM once wear reaches {best.PmThreshold.Show()}.";
        return new Solution
        {
            Policy = Name,
            Summary = summary + Solution.Saving(best.CostRate, current?.CostRate),
            Best = best,
            Current = current,
            Warnings = [.. ThresholdWarnings.For(problem, best, current)],
        };
    }

    protected override IMachineModel CreateModel(WearThresholdOptions options, WearState state) => new Model(options, state);

    private static ThresholdPlan? Current(ThresholdProblem problem) =>
        problem.Machine.Current is { } practice ? problem.Evaluate(practice.LotSize, practice.PmThreshold, practice.LotsPerInspection) : null;

    private sealed class Model(WearThresholdOptions options, WearState state) : WearModel(options, options.ProcessControl, state)
    {
        /// <summary>No estimate is trusted to make lives more alike than 2%: a plan on the edge of a cliff would follow from it.</summary>
        private const double SteadiestLimit = 2500;

        protected override WearPlan Plan(WearKnowledge known, WearState memory)
        {
            var wear = known.Machine.Wear;
            var scale = Math.Max(wear.Scale!.Value, wear.Limit / SteadiestLimit);
            var problem = new ThresholdProblem((WearThresholdOptions)known.Machine with
            {
                Wear = wear with { Scale = scale, ShapeRate = wear.ShapeRate * wear.Scale / scale },
                ProcessControl = known.Control,
            });
            (var best, memory.Memo) = ThresholdSearch.Run(problem, memory.Memo);
            var current = Current(problem);
            var plan = new WearPlan(best.LotSize, best.LotsPerInspection, best.PmThreshold) { Best = best, Warnings = [.. ThresholdWarnings.For(problem, best, current)] };
            return plan with { Forecast = new WearCostForecaster(known, plan).Forecast(current?.CostRate - best.CostRate) };
        }
    }
}
