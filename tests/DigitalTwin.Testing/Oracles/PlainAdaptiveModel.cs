using DigitalTwin.Core.Policies.Wear;
using MathNet.Numerics;

namespace DigitalTwin.Testing.Oracles;

/// <summary>
/// The adaptive policy as a textbook would solve it, sharing no code with the product: wear in equal cells, every lot size on an even grid with
/// every number of lots, a backward sweep, and bisection on the cost rate. Stops must fit in the idle time.
/// </summary>
internal static class PlainAdaptiveModel
{
    public static double CostRate(WearMachineOptions machine, int cells, int lotSizes)
    {
        var (production, limit, shapeRate, scale) = (machine.Production, machine.Wear.Limit, machine.Wear.ShapeRate!.Value, machine.Wear.Scale!.Value);
        var (width, wornPrice) = (
            limit / cells, machine.Quality.WornRunningCost + machine.Quality.DefectCost * machine.Quality.DefectRateWorn * production.Rate);
        double Below(double time, double gain) => gain <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(shapeRate * time, gain / scale);

        var actions = (
            from step in Enumerable.Range(0, lotSizes)
            from lots in Enumerable.Range(1, machine.Inspection.MaxLotsBetween)
            let lot = double.Lerp(machine.Lots.Smallest, machine.Lots.Largest, step / (lotSizes - 1.0))
            let time = lots * lot / production.Rate
            let holding = production.HoldingCost * lot * lot * (production.Rate - production.Demand) / (2 * production.Rate * production.Demand)
            select (
                Duration: lots * lot / production.Demand,
                Cost: lots * (production.SetupCost + holding) + machine.Inspection.Cost,
                Moves: Enumerable.Range(0, cells).Select(move => Below(time, (move + 0.5) * width) - Below(time, (move - 0.5) * width)).ToArray(),
                Sound: Enumerable.Range(0, cells + 1).Select(room => Below(time, room * width)).ToArray(),
                Worn: Enumerable.Range(0, cells + 1)
                    .Select(room => Enumerable.Range(0, 16).Sum(part => 1 - Below(time * (part + 0.5) / 16, room * width)) * time / 16)
                    .ToArray()))
                    .ToList();

        double ValueOfNew(double costRate)
        {
            var (values, preventive, running) = (new double[cells], machine.Maintenance.Preventive.Cost, 0.0);
            for (var cell = cells - 1; cell >= 0; cell--)
            {
                running = actions.Min(action =>
                {
                    var (room, moved) = (cells - cell, action.Moves[0]);
                    var value = action.Cost - costRate * action.Duration + wornPrice * action.Worn[room]
                        + (1 - action.Sound[room]) * machine.Maintenance.Corrective.Cost;
                    for (var move = 1; move < room; move++)
                    {
                        (value, moved) = (value + action.Moves[move] * values[cell + move], moved + action.Moves[move]);
                    }

                    return (value + (action.Sound[room] - moved) * preventive) / (1 - action.Moves[0]);
                });
                values[cell] = Math.Min(running, preventive);
            }

            return running;
        }

        var (low, high) = (0.0, actions.Min(action => (action.Cost + machine.Maintenance.Corrective.Cost + wornPrice * action.Worn[cells]) / action.Duration));
        while (high - low > 1e-6 * high)
        {
            (low, high) = ValueOfNew((low + high) / 2) > 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        return high;
    }
}
