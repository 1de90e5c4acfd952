using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Simulation.Backtests;

/// <summary>
/// What a plant does without a model: a PM when a reading passes an alarm level. Each life gets the level, and the lot size near today's, that would
/// have been cheapest on the lives before it.
/// </summary>
internal sealed class FixedAlarm
{
    /// <summary>The levels tried divide the way from new to failed into this many parts.</summary>
    private const int Parts = 20;

    /// <summary>Of the way to failure, for a first life where no practice is configured. The twin starts from the same.</summary>
    private const double FirstLevel = 0.8;

    private static readonly double[] LotFactors = [1, 0.5, 0.25, 2];

    private readonly (ThresholdPractice Practice, double Cost, double Duration)[] _tried;

    public FixedAlarm(WearMachineOptions machine)
    {
        var today = machine.Current ?? new() { LotSize = machine.ClassicalLot(), PmThreshold = machine.ReadingAt(FirstLevel * machine.Wear.Limit) };
        var others =
            from lot in LotFactors.Select(factor => factor == 1 ? today.LotSize : machine.Lots.Around(factor * today.LotSize)[0]).Distinct()
            from part in Enumerable.Range(1, Parts)
            select today with { LotSize = lot, PmThreshold = machine.ReadingAt(machine.Wear.Limit * part / Parts) };
        _tried = [.. others.Prepend(today).Select(practice => (practice, 0.0, 0.0))];
    }

    /// <summary>Costs the next life under the best practice so far, and then learns from it. Of equally good levels, the lowest is the safest.</summary>
    public (double Level, CostedLife Life) Next(LifeCosting costing)
    {
        var chosen = _tried.Index().MinBy(each => each.Item.Duration > 0 ? each.Item.Cost / each.Item.Duration : 0).Index;
        var lives = Array.ConvertAll(_tried, each => costing.Under(each.Practice));
        foreach (var (index, life) in lives.Index().Where(each => each.Item.Duration > 0))
        {
            (_tried[index].Cost, _tried[index].Duration) = (_tried[index].Cost + life.Cost, _tried[index].Duration + life.Duration);
        }

        return (_tried[chosen].Practice.PmThreshold, lives[chosen]);
    }
}
