using DigitalTwin.Core.Estimation;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies;

internal enum AdviceAction
{
    Continue,
    PreventiveMaintenance,
    CorrectiveMaintenance,
    ReplaceComponent,
    CheckProcess,
    CheckSensor,
}

/// <summary>What a policy advises now. The plan, details and estimate are the policy's own records.</summary>
internal sealed record Decision
{
    public required AdviceAction Action { get; init; }

    /// <summary>One sentence that a planner can act on.</summary>
    public required string Reason { get; init; }

    public required Confidence Confidence { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>As <c>best</c> in <c>solve</c>, for the learned parameters. Null while there is nothing to solve with.</summary>
    public required IPlan? Best { get; init; }

    /// <summary>Further fields of the recommendation, which override those of <see cref="Best"/>.</summary>
    public IAdviceDetails? Details { get; init; }

    /// <summary>The size of the next lot, or this period's output.</summary>
    public double? NextLot { get; init; }

    /// <summary>The time until the next maintenance is expected to fall due.</summary>
    public double? MaintenanceDueIn { get; init; }

    /// <summary>The date of that maintenance, where it does not simply follow from <see cref="MaintenanceDueIn"/>.</summary>
    public DateTimeOffset? MaintenanceDueAt { get; init; }

    public IPmOutlook? Outlook { get; init; }

    /// <summary>The maintenance that is advised now. A policy sets it only where the action does not say all.</summary>
    public IReadOnlyList<DueWork> Jobs
    {
        get => field ?? Action switch
        {
            AdviceAction.PreventiveMaintenance => [new(MaintenanceKind.Preventive)],
            AdviceAction.CorrectiveMaintenance => [new(MaintenanceKind.Corrective)],
            _ => [],
        };
        init;
    }

    /// <summary>The steps ahead, for a table that looks the same whatever the policy.</summary>
    public IReadOnlyList<PlanStep>? Plan { get; init; }

    /// <summary>The fields of the estimate.</summary>
    public required IEstimate Estimate { get; init; }

    public required CostForecast? Forecast { get; init; }
}

internal sealed record DueWork(MaintenanceKind Work, string? Component = null)
{
    /// <summary>Its date in the schedule, if it has one.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>The date that a person agreed, where <see cref="At"/> answers one.</summary>
    public DateTimeOffset? InPlaceOf { get; init; }
}

/// <param name="Item">A product, a period or a component.</param>
/// <param name="Work">What to do, in a few words.</param>
/// <param name="DueIn">The time until the step.</param>
internal sealed record PlanStep(string Item, string Work, double? Quantity = null, double? DueIn = null);

/// <summary>The cost over the horizon from today's state, with the uncertainty of the parameters.</summary>
/// <param name="CostBreakdown">A record of the parts of the mean.</param>
/// <param name="Saving">Against <c>Current</c>, over the same horizon.</param>
internal sealed record CostForecast(double Horizon, CostBand Cost, ICostBreakdown CostBreakdown, double? Saving)
{
    /// <summary>What the uncertainty of the parameters allows the saving to be.</summary>
    public Interval? SavingInterval { get; init; }
}

internal sealed record CostBand(double Mean, double P10, double P90)
{
    public const double Low = 0.1;
    public const double High = 0.9;
}

/// <summary>Something worth a mark on the machine's time line, such as a renewal that nobody reported.</summary>
internal sealed record Notice(string Kind, string Text)
{
    public static Notice Of(MaintenanceDone done) =>
        new(done.Work.Spelling(), $"Maintenance{(done.Component is null ? "" : $" of {done.Component}")}: {done.Work.Spelling()}");
}
