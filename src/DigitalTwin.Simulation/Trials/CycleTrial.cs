using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Policies.WearCycle;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Wear;

namespace DigitalTwin.Simulation.Trials;

/// <summary>Runs the twin and the usual practices on the same simulated lives of a machine that makes products in turn.</summary>
internal sealed class CycleTrial
{
    /// <summary>Where no horizon is configured, forecasts reach this many lives ahead, so that a run holds many of them.</summary>
    private const double LivesAhead = 5;

    /// <summary>The single thresholds that are tried divide the way to failure into this many parts.</summary>
    private const int Parts = 50;

    private readonly Machine _machine;
    private readonly TrialSettings _settings;
    private readonly WearCycleOptions _options;
    private readonly WearTruth _truth;

    public CycleTrial(Machine machine, TrialSettings settings)
    {
        var configured = (WearCycleOptions)machine.Options;
        var assumed = SimulatedRotation.TruthOf(configured);
        _options = configured with
        {
            Wear = configured.Wear with { ShapeRate = assumed.Limit / assumed.Life / assumed.Scale / configured.MeanWearFactor, Scale = assumed.Scale },
            Inspection = configured.Inspection with { Trigger = "reading" },
            ForecastHorizon = configured.ForecastHorizon ?? LivesAhead * assumed.Life / configured.Load,
        };
        (_machine, _settings) = (machine, settings);
        _truth = SimulatedRotation.TruthOf(_options) with { Curve = settings.Curve, PaceSpread = settings.PaceSpread, Noise = settings.Noise };
    }

    private bool IsConfigured => ((WearCycleOptions)_machine.Options).Wear.ShapeRate is not null;

    public TrialReport Run(Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var results = TrialRuns.Score(_settings, new Random(_settings.Seed), [.. Practices(cancellation)], progress, cancellation);
        Warning[] warnings = IsConfigured ? [] : [Trial.MadeUpTruth(_truth)];
        return new TrialReport(_machine.Id, _machine.Policy.Name, _options.TimeUnit, _settings, _options.ForecastHorizon!.Value, results, warnings);
    }

    private IEnumerable<TrialPractice> Practices(CancellationToken cancellation)
    {
        TrialPractice Fixed(string name, string description, WearCyclePlan plan) => new(name, description, seed =>
        {
            var ledger = Follow(seed, (events, _, next) => (IsDue(events, plan.Products[next]), plan.Products[next].LotSize), cancellation);
            return ScoredRun.Of(null, ledger, _settings.FromLife);
        });

        var (search, classical) = (new WearCycleSearch(_options), _options.ClassicalCycle);
        WearCyclePlan Common(double share) => search.Evaluate(classical, [.. _options.Products.Select(_ => share)]);
        var common = Enumerable.Range(1, Parts).Select(part => Common((double)part / Parts)).MinBy(plan => plan.CostRate)!;
        yield return Fixed(TrialReport.RunToFailure, $"The classical common cycle of {_options.TimeUnit.Show(classical)}, and no PM", Common(1));
        yield return Fixed(TrialReport.OneThreshold, $"The same cycle, and the best single threshold, {common.Products[0].PmThreshold.Show()}", common);
        if (search.Current() is { } current)
        {
            yield return Fixed(TrialReport.Current, $"A cycle of {_options.TimeUnit.Show(current.CycleTime)}, with today's thresholds", current);
        }

        // It has the right mean over the mix, but for the prior factor.
        var believed = _options with
        {
            Products = [.. _options.Products.Select(product => product with { WearFactor = 1 })],
            Wear = IsConfigured
                ? _options.Wear with { ShapeRate = _options.Wear.ShapeRate * _options.MeanWearFactor * _settings.PriorFactor }
                : ((WearCycleOptions)_machine.Options).Wear,
        };
        yield return new(_machine.Policy.Name, "The twin, which is not told how hard each product is", seed =>
        {
            var twin = new TwinPractice(_machine with { Options = believed });
            static (bool, double) Obey(Decision advice) => (advice.MaintenanceDueIn == 0, advice.NextLot!.Value);
            var ledger = Follow(seed, (events, soFar, _) => Obey(twin.Decide(events, soFar)), cancellation);
            return ScoredRun.Of(twin, ledger, _settings.FromLife);
        });
        yield return Fixed(TrialReport.TruthKnown, "The best plan for the true rate, scatter and factors of straight wear, applied to the readings",
            search.Best());
    }

    private bool IsDue(IReadOnlyList<PlantEvent> events, ProductLot lot) =>
        events.OfType<WearReading>().Any(reading => _truth.Machine.Prior.ProgressAt(reading.Value) >= _truth.Machine.Prior.ProgressAt(lot.PmThreshold));

    /// <param name="decide">From what has been reported since, and the next product: whether to maintain first, and else the lot.</param>
    private CostLedger Follow(int seed, Func<IReadOnlyList<PlantEvent>, CostLedger, int, (bool IsDue, double LotSize)> decide, CancellationToken cancellation)
    {
        var machine = new SimulatedRotation(_options, _truth, seed);
        IReadOnlyList<PlantEvent> events = [machine.Start()];
        for (var lots = 0; machine.Ledger.Lives.Count < _settings.Lives;)
        {
            cancellation.ThrowIfCancellationRequested();
            var (isDue, lotSize) = decide(events, machine.Ledger, lots % _options.Products.Count);
            events = isDue && machine.Age > 0 ? [machine.Maintain()] : machine.Make(lots++ % _options.Products.Count, lotSize);
        }

        return machine.Ledger;
    }
}
