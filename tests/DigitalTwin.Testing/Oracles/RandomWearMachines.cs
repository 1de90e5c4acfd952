using DigitalTwin.Core.Policies.Wear;
using DigitalTwin.Core.Policies.WearThreshold;

namespace DigitalTwin.Testing.Oracles;

/// <summary>Seeded wear machines of the kinds that are hard to solve.</summary>
internal static class RandomWearMachines
{
    public static readonly string[] Kinds = ["ordinary", "steady", "erratic", "long-lived", "capped", "tight-idle", "shortage", "stepped", "charted"];

    public static WearThresholdOptions Create(string kind, int seed)
    {
        var random = new Random(seed * 100 + Array.IndexOf(Kinds, kind));
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

        // A lot near the economic size runs for 1, so a life is counted in lots.
        var limitInScales = kind switch { "steady" => Between(200, 3000), "erratic" => Between(0.3, 2), _ => Between(3, 40) };
        var life = kind == "long-lived" ? Between(60, 200) : Between(2, 12);
        var (rate, failureLevel, setup) = (Between(2, 200), Between(0.1, 100), Between(20, 100));
        var demand = rate * Between(0.3, 0.85);
        var idle = rate / demand - 1;
        var preventive = setup * Between(1, 10);
        var stop = idle * (kind is "tight-idle" or "shortage" or "charted" ? Between(0.8, 2) : 0.1);
        return new WearThresholdOptions
        {
            Policy = "wear-threshold",
            Production = new()
            {
                Rate = rate,
                Demand = demand,
                SetupCost = setup,
                HoldingCost = 2 * setup / (rate * idle),
                MinLot = rate * 0.3,
                MaxLot = rate * 4,
                ShortageCost = kind is "shortage" or "charted" ? setup * Between(2, 20) / rate : null,
                LotStep = kind == "stepped" ? rate * Between(0.05, 0.6) : null,
            },
            Wear = new() { FailureLevel = failureLevel, Scale = failureLevel / limitInScales, ShapeRate = limitInScales / life },
            Inspection = new() { Cost = setup * Between(0.05, 1), MaxLotsBetween = random.Next(1, 4) },
            Maintenance = new()
            {
                Preventive = new() { Cost = preventive, Duration = stop / 2 },
                Corrective = new() { Cost = preventive * Between(1.2, 6), Duration = stop },
                MaxFailureProbability = kind == "capped" ? Between(0.002, 0.02) : null,
            },
            Quality = new() { DefectCost = setup * Between(2, 40) / rate, DefectRateWorn = Between(0.1, 0.6), WornRunningCost = setup * Between(0.1, 2) },
            ProcessControl = kind != "charted" ? null : new ProcessControlOptions
            {
                ShiftShape = Between(0.8, 4),
                ShiftScale = Between(1, 10),
                FalseAlarmProbability = Between(0.01, 0.2),
                MissProbability = Between(0.05, 0.5),
                DefectRateShifted = Between(0.02, 0.2),
                DefectRateShiftedAndWorn = 0.8,
                FalseAlarm = new() { Cost = setup / 2, Duration = stop / 4 },
                Adjustment = new() { Cost = setup, Duration = stop * 0.8 },
            },
        };
    }
}
