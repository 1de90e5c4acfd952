namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>
/// A machine's learned numbers, rounded far more finely than they are known. They move a little with every lot, and a plan need only be solved
/// again when a rounded one does. Each is rounded in its ratio to the configured value, which so stays exact.
/// </summary>
internal sealed record RoundedMachine(WearMachineOptions Machine, ProcessControlOptions? Control)
{
    /// <summary>The relative steps of the rounding. They are empirical: coarser for what is known less well and moves the plan less.</summary>
    private const double SurplusRateStep = 0.01;
    private const double ShiftScaleStep = 0.02;
    private const double ShiftShapeStep = 0.03;
    private const double ShareStep = 0.04;

    /// <summary>A defective share below one in a million is none.</summary>
    private const double LeastShare = 1e-6;

    public static RoundedMachine Of(WearMachineOptions configured, ProcessControlOptions? control, PlannerInputs inputs)
    {
        var (production, learned) = (configured.Production, inputs.Machine);
        var surplus = !production.MakesLots ? 0 : Round(learned.Production.Rate - production.Demand, production.Rate - production.Demand, SurplusRateStep);
        var machine = configured with
        {
            Production = production with { Rate = production.Demand + surplus },
            Wear = configured.Wear with { FailureLevel = learned.Wear.FailureLevel },
            Current = learned.Current,
            Quality = configured.Quality with { DefectRateWorn = Share(learned.Quality.DefectRateWorn, configured.Quality.DefectRateWorn) },
        };
        return new RoundedMachine(machine.Lots.IsEmpty ? machine with { Production = learned.Production } : machine, control is null ? null : control with
        {
            ShiftShape = Round(inputs.Control!.ShiftShape, control.ShiftShape, ShiftShapeStep),
            ShiftScale = Round(inputs.Control.ShiftScale, control.ShiftScale, ShiftScaleStep),
            DefectRateShifted = Share(inputs.Control.DefectRateShifted, control.DefectRateShifted),
            DefectRateShiftedAndWorn = inputs.Control.DefectRateShiftedAndWorn is { } both ? Share(both, control.DefectRateShiftedAndWorn ?? 1) : null,
        });
    }

    /// <summary>To the nearest multiple of the anchor by a power of e^step.</summary>
    public static double Round(double value, double anchor, double step) => anchor * Math.Exp(step * Math.Round(Math.Log(value / anchor) / step));

    private static double Share(double share, double configured) =>
        share > LeastShare ? Math.Min(1, Round(share, configured > 0 ? configured : 1, ShareStep)) : 0;
}
