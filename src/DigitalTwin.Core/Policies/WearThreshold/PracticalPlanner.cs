using DigitalTwin.Core.Policies.Wear;

namespace DigitalTwin.Core.Policies.WearThreshold;

/// <summary>
/// Plans for the inspections that the plant really makes. A threshold that allows for several lots unseen is far too low for a
/// plant that looks again after each, so once an inspection comes earlier than advised, plans are for one lot at a time.
/// </summary>
internal sealed class PracticalPlanner(WearThresholdOptions configured, WearState memory) : IWearPlanner
{
    /// <summary>An inspection this many lots after the last is not one of a plant that inspects after each.</summary>
    private const double SeveralLots = 1.5;

    private readonly ThresholdPlanner _asAdvised = new(configured, memory);
    private readonly ThresholdPlanner _lotByLot = new(configured with { Inspection = configured.Inspection with { MaxLotsBetween = 1 } }, memory);

    public WearPlan Plan(WearFacts facts)
    {
        var habit = memory.Habit;
        var isEarly = habit.InspectsEachLot;
        if (habit.LotTime > 0 && memory.RunningTime > habit.RunningTime && facts.Belief.Age > 0)
        {
            isEarly = (memory.RunningTime - habit.RunningTime) / habit.LotTime < SeveralLots && (isEarly || habit.Lots > 1);
        }

        var plan = (isEarly ? _lotByLot : _asAdvised).Plan(facts);
        memory.Habit = new InspectionHabit(memory.RunningTime, plan.LotSize / facts.Machine.Production.Rate, plan.LotsPerInspection, isEarly);
        return plan;
    }
}
