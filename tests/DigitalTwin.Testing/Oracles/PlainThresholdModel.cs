using DigitalTwin.Core.Policies.WearThreshold;
using MathNet.Numerics;

namespace DigitalTwin.Testing.Oracles;

/// <summary>
/// The wear-threshold cost worked out the plain way, sharing no code with the solver: wear in small cells, every inspection
/// summed in turn, time by the midpoint rule, and the control state as a Markov chain over the shift clock's age.
/// </summary>
internal sealed class PlainThresholdModel(WearThresholdOptions machine, int cells = 300, int moments = 48)
{
    private readonly double _shapeRate = machine.Wear.ShapeRate!.Value;
    private readonly double _scale = machine.Wear.Scale!.Value;
    private readonly double _limit = Math.Abs(machine.Wear.FailureLevel - machine.Wear.NewLevel);

    public (double CostRate, double Failure) Evaluate(double lotSize, double threshold, int lots) =>
        Thresholds(lotSize, Math.Abs(threshold - machine.Wear.NewLevel), lots)[^1];

    /// <summary>The cost with the threshold at the top of each cell up to <paramref name="top"/>.</summary>
    public List<(double CostRate, double Failure)> Thresholds(double lotSize, double top, int lots)
    {
        var run = lots * lotSize / machine.Production.Rate;
        var edges = Enumerable.Range(0, cells + 1).Select(i => top * Math.Pow(Math.Sin(Math.PI / 2 * i / cells), 2)).ToArray();
        var below = new List<double[]>();
        while (below.Count == 0 || below[^1][^1] > 1e-10)
        {
            below.Add(Array.ConvertAll(edges, edge => Below((below.Count + 1) * run, edge)));
        }

        var control = ControlStates(run, below.Count + 1);
        var total = new Tally();
        Add(total, 0, run, [(1, control[0])]);
        var results = new List<(double, double)>();
        for (var cell = 0; cell < cells; cell++)
        {
            var visits = below.Select((cdf, i) => (cdf[cell + 1] - cdf[cell], control[i + 1])).Where(visit => visit.Item1 > 1e-14).ToList();
            Add(total, (edges[cell] + edges[cell + 1]) / 2, run, visits);
            results.Add((CostRate(total, lotSize, lots), total.Failures));
        }

        return results;
    }

    private double Below(double time, double wear) => wear <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(_shapeRate * time, wear / _scale);

    private void Add(Tally total, double wear, double run, List<(double Chance, ControlState State)> visits)
    {
        if (visits.Count == 0)
        {
            return;
        }

        var worn = Enumerable.Range(0, moments).Select(k => 1 - Below((k + 0.5) * run / moments, _limit - wear)).ToArray();
        var (failure, wornTime) = (1 - Below(run, _limit - wear), worn.Average() * run);
        foreach (var (chance, state) in visits)
        {
            total.Intervals += chance;
            total.Failures += chance * failure;
            total.Worn += chance * wornTime;
            total.FalseAlarms += chance * state.FalseAlarm;
            total.Adjustments += chance * state.Adjustment;
            for (var k = 0; k < state.Shifted.Length; k++)
            {
                total.Shifted += chance * state.Shifted[k] * run / moments;
                total.Both += chance * state.Shifted[k] * worn[k] * run / moments;
            }
        }
    }

    private List<ControlState> ControlStates(double run, int count)
    {
        if (machine.ProcessControl is not { } chart)
        {
            return [.. Enumerable.Repeat(new ControlState(0, 0, []), count)];
        }

        double Lasts(int age, double time) =>
            Math.Exp(Math.Pow(age * run / chart.ShiftScale, chart.ShiftShape) - Math.Pow((age * run + time) / chart.ShiftScale, chart.ShiftShape));

        List<double> soundByAge = [1];
        double falseAlarm = 0, adjustment = 0;
        var states = new List<ControlState>();
        while (states.Count < count)
        {
            states.Add(
                new(
                    falseAlarm,
                    adjustment,
                    [
                        .. Enumerable.Range(0, moments)
                            .Select(k => 1 - soundByAge.Select((p, age) => p * Lasts(age, (k + 0.5) * run / moments)).Sum()),
                    ]));
            var lasted = soundByAge.Select((p, age) => p * Lasts(age, run)).ToList();
            (falseAlarm, adjustment) = (lasted.Sum() * chart.FalseAlarmProbability, (1 - lasted.Sum()) * (1 - chart.MissProbability));
            soundByAge = [falseAlarm + adjustment, .. lasted.Select(p => p * (1 - chart.FalseAlarmProbability))];
        }

        return states;
    }

    private double CostRate(Tally total, double lotSize, int lots)
    {
        var (plant, quality, chart) = (machine.Production, machine.Quality, machine.ProcessControl);
        var (p, d, t) = (plant.Rate, plant.Demand, lotSize / plant.Rate);
        var cost = total.Intervals * (machine.Inspection.Cost + lots * (plant.SetupCost + plant.HoldingCost * p * (p - d) * t * t / (2 * d)));
        var length = total.Intervals * lots * lotSize / d;
        foreach (var (stop, times) in new[]
        {
            (machine.Maintenance.Preventive, 1 - total.Failures), (machine.Maintenance.Corrective, total.Failures),
            (chart?.FalseAlarm, total.FalseAlarms), (chart?.Adjustment, total.Adjustments),
        })
        {
            var excess = plant.ShortageCost is null || stop is null ? 0 : Math.Max(0, stop.Duration - (lotSize / d - t));
            cost += times * ((stop?.Cost ?? 0) + (plant.ShortageCost ?? 0) * d * excess);
            length += times * excess;
        }

        var badTime = (total.Worn - total.Both) * quality.DefectRateWorn + (total.Shifted - total.Both) * (chart?.DefectRateShifted ?? 0)
            + total.Both * (chart?.DefectRateShiftedAndWorn ?? 0);
        return (cost + total.Worn * quality.WornRunningCost + badTime * p * quality.DefectCost) / length;
    }

    private sealed record ControlState(double FalseAlarm, double Adjustment, double[] Shifted);

    private sealed class Tally
    {
        public double Intervals { get; set; }

        public double Failures { get; set; }

        public double Worn { get; set; }

        public double Shifted { get; set; }

        public double Both { get; set; }

        public double FalseAlarms { get; set; }

        public double Adjustments { get; set; }
    }
}
