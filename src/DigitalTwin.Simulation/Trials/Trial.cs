using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.Wear.Planning;
using DigitalTwin.Core.Policies.WearAdaptive;
using DigitalTwin.Core.Policies.WearThreshold;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>Runs the twin and the usual practices on the same simulated lives of one machine.</summary>
internal sealed class Trial
{
    /// <summary>Where no horizon is configured, forecasts reach this many lives ahead, so that a run holds many of them.</summary>
    private const double LivesAhead = 5;

    private readonly Machine _machine;
    private readonly TrialSettings _settings;
    private readonly WearTruth _truth;

    /// <summary>The configuration that the learning practices are given.</summary>
    private readonly WearThresholdOptions _believed;

    public Trial(Machine machine, TrialSettings settings)
    {
        var configured = (WearMachineOptions)machine.Options;
        var options = configured as WearThresholdOptions ?? new WearThresholdOptions(configured);
        var assumed = new WearTruth(options);
        options = options with
        {
            Wear = options.Wear with { ShapeRate = assumed.Limit / assumed.Life / assumed.Scale, Scale = assumed.Scale },
            Inspection = options.Inspection with { Trigger = "reading" },
            ForecastHorizon = options.ForecastHorizon ?? LivesAhead * assumed.Life * options.Production.Rate / options.Production.Demand,
        };
        (_machine, _settings, _truth) = (machine, settings, new WearTruth(options, settings.Curve, settings.PaceSpread, settings.Noise));
        _believed = options with { Wear = options.Wear with { ShapeRate = options.Wear.ShapeRate * settings.PriorFactor } };
    }

    private bool IsConfigured => ((WearMachineOptions)_machine.Options).Wear.ShapeRate is not null;

    /// <param name="progress">Told the share of the work done, from any thread.</param>
    public TrialReport Run(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var seeds = new Random(_settings.Seed);
        var practices = Practices(seeds.Next(), cancellation).ToList();
        var scored = TrialRuns.Score(_settings, seeds, [.. practices.Select(each => new TrialPractice(each.Name, each.Description, seed =>
        {
            var practice = each.Create();
            return ScoredRun.Of(practice, practice.Run(_truth, seed, _settings.Lives, cancellation), _settings.FromLife);
        }))], progress, cancellation);
        return new TrialReport(
            _machine.Id,
            _machine.Policy.Name,
            _believed.TimeUnit,
            _settings,
            _believed.ForecastHorizon!.Value,
            scored,
            [.. Warnings()]);
    }

    public static Warning MadeUpTruth(WearTruth truth) => new(
        "made-up-truth",
        $"Wear:ShapeRate and Wear:Scale are not configured, so the truth is made up: a life runs for {truth.Machine.TimeUnit.Show(truth.Life)}. "
        + "The twin starts from nothing. 'fit wear' estimates both keys from a history.");

    private IEnumerable<PracticeFactory> Practices(int trainingSeed, CancellationToken cancellation)
    {
        var machine = _truth.Machine;
        yield return new(
            TrialReport.RunToFailure,
            machine.Production.MakesLots ? $"Lots of {machine.ClassicalLot().Show()}, the classical size, and no PM" : "Inspections as configured, and no PM",
            () => FixedThreshold.RunToFailure(machine));

        var interval = FixedInterval.Best(_truth, trainingSeed, cancellation);
        yield return new(TrialReport.FixedInterval, interval.ToString(), () => interval);
        if (machine.Current is { } current)
        {
            var lots = WearReasons.Run(machine, current.LotSize, current.LotsPerInspection);
            yield return new(
                TrialReport.Current,
                $"An inspection after {lots}, and a PM at {current.PmThreshold.Show()}",
                () => new FixedThreshold(machine, current));
        }

        var fitted = Math.Max(1, _settings.FromLife - 1);
        yield return new(
            TrialReport.FittedOnce,
            $"The best fixed {(machine.Production.MakesLots ? "lot and " : "")}threshold for one plain gamma fit of the first "
                + $"{(fitted == 1 ? "life" : $"{fitted} lives")}",
            () => new FittedOnce(_believed, fitted));
        yield return Twin(new WearThresholdPolicy(), machine.Production.MakesLots ? "The twin, with one lot size for a life" : "The twin");
        if (_truth.IsAdaptable)
        {
            yield return Twin(new WearAdaptivePolicy(), "The twin, with each lot chosen from the wear");
        }

        yield return new(
            TrialReport.TruthKnown,
            $"The best {(_truth.IsAdaptable ? "adaptive" : "threshold")} policy that is told the true process, with the same sensor",
            () => new TruthKnown(_truth));
    }

    private PracticeFactory Twin(IPolicy policy, string description)
    {
        var options = IsConfigured ? _believed : _believed with { Wear = ((WearMachineOptions)_machine.Options).Wear };
        return new(policy.Name, description, () => new TwinPractice(new Machine(_machine.Id, policy, options)));
    }

    private IEnumerable<Warning> Warnings()
    {
        if (!IsConfigured)
        {
            yield return MadeUpTruth(_truth);
        }

        if (_believed.Maintenance.MaxFailureProbability is not null)
        {
            yield return new(
                "failure-cap",
                "Run to failure and current practice ignore Maintenance:MaxFailureProbability, "
                + "so they may cost less than the practices that keep to it.");
        }
    }

    /// <param name="Create">Makes the practice afresh for each run, since some of them learn.</param>
    private sealed record PracticeFactory(string Name, string Description, Func<Practice> Create);
}
