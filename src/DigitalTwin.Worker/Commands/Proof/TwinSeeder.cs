using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Twins;
using DigitalTwin.Simulation.Backtests;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>
/// Puts what a backtest learned about wear into the worker's store. It holds the store from before the replay, so a refusal comes
/// at once.
/// </summary>
internal sealed class TwinSeeder : IDisposable
{
    private const int EntriesPerRead = 5000;

    private readonly PlantConfiguration _plant;
    private readonly Store _store;
    private readonly HostedTwin _stored;

    public TwinSeeder(PlantConfiguration plant, Machine machine, bool replace)
    {
        (_plant, _store) = (plant, Store.Open(plant.Storage));
        try
        {
            _stored = HostedTwin.Load(machine, plant.Events, _store);
            var unsaved = Unsaved(machine.Id).ToList();
            if (!replace && (_stored.Twin.LearnedAs<WearState>().Estimator.Readings > 0 || unsaved.Exists(happened => happened is WearReading)))
            {
                throw new InputException(
                    $"{machine.Id} has already learned from readings of its own. Add --replace to discard what it knows about its wear.");
            }

            // Counters and the hour meter must not miss what a worker that was killed had yet to save.
            unsaved.ForEach(happened => _stored.Twin.Learn(happened));
        }
        catch
        {
            _store.Dispose();
            throw;
        }
    }

    /// <param name="mismatches">What the backtest found wrong with the history.</param>
    public void Seed(WearEstimator learned, IReadOnlyList<Warning> mismatches)
    {
        var (twin, ledger) = (_stored.Twin, _stored.Ledger);
        var prior = ((WearMachineOptions)twin.Machine.Options).Prior;
        learned.LeaveMachine(prior);
        var objection = mismatches.FirstOrDefault(warning => warning.Code is BacktestLimitations.LevelsDoNotFit or BacktestLimitations.TimesDoNotFit)?.Message
            ?? (learned.Share(prior) is null ? "The history shows no wear to learn from." : null);
        if (objection is not null)
        {
            throw new InputException($"{twin.Machine.Id} was not seeded. {objection}");
        }

        twin.LearnedAs<WearState>().StartFrom(learned);

        // A fresh window, or a late event would take the twin back to before the seed.
        (ledger.Sequence, ledger.Window) = (_store.Journal.Last, new());
        var write = new HostedTwin(twin, ledger, _plant.Events, new HostedTwin.Archive(_store)).Snapshot();
        _store.Database.Write(() => write(_store.Twins), flush: true);
    }

    public void Dispose() => _store.Dispose();

    private IEnumerable<PlantEvent> Unsaved(string machine)
    {
        var position = Math.Max(_store.Marks.Saved, _stored.Ledger.Sequence);
        while (_store.Journal.ReadAfter(position, EntriesPerRead) is [.., var last] entries)
        {
            foreach (var entry in entries.Where(entry => entry.Machine.Equals(machine, StringComparison.OrdinalIgnoreCase)))
            {
                yield return entry.Numbered.Event;
            }

            position = last.Numbered.Sequence;
        }
    }
}
