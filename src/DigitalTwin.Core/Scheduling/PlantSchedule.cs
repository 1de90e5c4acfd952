using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Scheduling;

/// <summary>Who does what, and when, as it is published. Times are in UTC.</summary>
internal sealed record PlantSchedule
{
    public int Schema { get; init; } = Twins.Advice.Schema;

    /// <summary>The present that it was made for.</summary>
    public required DateTime Time { get; init; }

    /// <summary>The end of its horizon.</summary>
    public required DateTime Until { get; init; }

    public required string TimeZone { get; init; }

    public string? Currency { get; init; }

    /// <summary>The earliest first.</summary>
    public IReadOnlyList<ScheduledJob> Jobs { get; init; } = [];

    /// <summary>The machines that have failed. Their repair does not wait for a crew's hours.</summary>
    public IReadOnlyList<string> CallOuts { get; init; } = [];

    public IReadOnlyList<UnfitJob> Overload { get; init; } = [];

    public IReadOnlyList<CrewLoad> Crews { get; init; } = [];

    public IReadOnlyList<LineStop> Stops { get; init; } = [];

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>With the ids of the work orders, which the twins open only once they have been told of their jobs.</summary>
    public PlantSchedule WithOrders(IEnumerable<ScheduledMachine> machines)
    {
        var orders = machines.SelectMany(machine => machine.Orders).Where(order => order.IsPending()).ToLookup(order => (order.Machine, order.Component));
        return this with { Jobs = [.. Jobs.Select(job => job with { Order = job.Firm ? orders[(job.Machine, job.Component)].LastOrDefault()?.Id : null })] };
    }
}

/// <param name="Id">It stays the same while the job moves.</param>
/// <param name="Member">Which of the crew does it, from 1.</param>
/// <param name="Firm">Whether the machine's recommendation asks for it. If not, readings to come may still move it or call it off.</param>
/// <param name="Order">The id of its work order, once it has one.</param>
internal sealed record ScheduledJob(
    string Id,
    string Machine,
    MaintenanceKind Work,
    string? Component,
    string? Crew,
    int? Member,
    string? Line,
    DateTime Start,
    DateTime End,
    bool Firm,
    BookingCause Cause,
    string? Order = null);

/// <summary>A job that its crew cannot do by the time that it falls due.</summary>
/// <param name="Wanted">When it would be done if the crew had room.</param>
/// <param name="Start">Null if it has no place within the horizon.</param>
/// <param name="Cost">What the wait is expected to cost.</param>
internal sealed record UnfitJob(string Machine, MaintenanceKind Work, string? Component, string Crew, DateTime Wanted, DateTime? Start, double Cost);

/// <param name="Hours">Of all its members, within the horizon.</param>
/// <param name="HourWorth">What one more hour of one person is expected to save, at <paramref name="HourWorthAt"/>, where it saves most.</param>
internal sealed record CrewLoad(
    string Name, int Size, double Hours, double BookedHours, double HourWorth, DateTime? HourWorthAt, IReadOnlyList<CrewShift> Shifts);

internal sealed record CrewShift(DateTime Start, DateTime End);

/// <summary>Jobs on one line that overlap or follow straight on, and so pay for one stop.</summary>
internal sealed record LineStop(string Line, DateTime Start, DateTime End, double Cost, IReadOnlyList<string> Machines);
