using DigitalTwin.Core.Policies;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Board;

/// <summary>
/// The figures at the head of the plant list. Each sum says how many machines it covers, since not all have a forecast or a
/// practice to compare with.
/// </summary>
/// <param name="NextDue">Of the machines that need no maintenance now, the one that will first.</param>
internal sealed record PlantTotals(
    int Machines,
    int Attention,
    int Failed,
    int MaintenanceDue,
    int Checks,
    int Waiting,
    double CostPerDay,
    int WithCost,
    double SavingPerDay,
    int WithSaving,
    MachineSummary? NextDue)
{
    public static PlantTotals Of(IReadOnlyList<MachineSummary> rows)
    {
        var attention = rows.Count(PlantQuery.NeedsAttention);
        var failed = rows.Count(row => row.Action is AdviceAction.CorrectiveMaintenance);
        var due = rows.Count(row => row.Action is AdviceAction.PreventiveMaintenance or AdviceAction.ReplaceComponent);
        return new PlantTotals(
            rows.Count,
            attention,
            failed,
            due,
            Checks: attention - failed - due,
            Waiting: rows.Count(row => row.Waiting && !PlantQuery.NeedsAttention(row)),
            CostPerDay: rows.Sum(row => row.CostPerDay) ?? 0,
            WithCost: rows.Count(row => row.CostPerDay is not null),
            SavingPerDay: rows.Sum(row => row.SavingPerDay) ?? 0,
            WithSaving: rows.Count(row => row.SavingPerDay is not null),
            NextDue: rows.Where(row => row.MaintenanceDueIn > 0)
                .MinBy(row => (row.MaintenanceDueAt ?? DateTime.MaxValue, row.MaintenanceDueIn * row.TimeUnit.Hours())));
    }
}
