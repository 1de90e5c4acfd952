using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Scheduling;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline.Scheduling;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;

namespace DigitalTwin.Worker.Http.Orders;

/// <summary>
/// Work orders, and the jobs that the schedule has pencilled in, as iCalendar (RFC 5545). An order keeps its UID and raises its SEQUENCE, so a calendar
/// moves its one entry.
/// </summary>
internal sealed class CalendarFeed(LiveConfiguration configuration, Store store, SchedulePublisher schedules)
{
    /// <summary>Only the schedule says how long a job takes, and an entry without a length is hard to see.</summary>
    private static readonly TimeSpan ShownLength = TimeSpan.FromHours(1);

    public string Write(OrderQuery query)
    {
        var calendar = new Calendar();
        calendar.AddProperty("X-WR-CALNAME", "Maintenance");
        var (schedule, orders) = (schedules.Latest, query.Find(store.Orders));
        var jobs = (schedule?.Jobs ?? []).ToLookup(job => job.Order);
        calendar.Events.AddRange(orders.Select(order => Entry(order, jobs[order.Id].FirstOrDefault())));
        calendar.Events.AddRange(jobs[null].Where(job => query.Statuses.Count == 0 && query.Concerns(job.Machine)).Select(job => Entry(job, schedule!.Time)));
        return new CalendarSerializer().SerializeToString(calendar)!;
    }

    private static CalDateTime Utc(DateTime time) => new(time, CalDateTime.UtcTzId);

    /// <summary>The format has no way to write a control character other than a line break.</summary>
    private static string Plain(string text) =>
        string.Concat(text.ReplaceLineEndings("\n").Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    private static string Title(string machine, MaintenanceKind kind, string? component, string status)
    {
        var work = kind is MaintenanceKind.Preventive or MaintenanceKind.Corrective ? $"{kind.Spelling()} maintenance" : kind.Spelling();
        return $"{machine}: {work}{(component is null ? "" : $" of {component}")} ({status})";
    }

    private static TimeSpan Length(ScheduledJob? job) => job?.End > job?.Start ? job.End - job.Start : ShownLength;

    private static string?[] Details(ScheduledJob? job) => [job?.Crew is { } crew ? $"Crew: {crew}" : null, job?.Line is { } line ? $"Line: {line}" : null];

    /// <summary>It gives way to its order's entry once that opens. Its SEQUENCE is the minute of the schedule, which only rises.</summary>
    private CalendarEvent Entry(ScheduledJob job, DateTime made) => new()
    {
        Uid = Plain($"{job.Id}@{configuration.Current.Mqtt.ClientId}"),
        Sequence = (int)Math.Clamp((made - DateTime.UnixEpoch).TotalMinutes, 0, int.MaxValue),
        DtStamp = Utc(made),
        Start = Utc(job.Start),
        End = Utc(job.Start + Length(job)),
        Summary = Plain(Title(job.Machine, job.Work, job.Component, "pencilled in")),
        Location = Plain(job.Machine),
        Description = Plain(string.Join('\n', Details(job).OfType<string>().Prepend("Readings to come may still move this job."))),
        Status = EventStatus.Tentative,
        Url = new Uri($"{configuration.Current.Http.BoardAddress}#machine={Uri.EscapeDataString(job.Machine)}"),
        Transparency = TransparencyType.Transparent,
    };

    private CalendarEvent Entry(WorkOrder order, ScheduledJob? job)
    {
        var start = order.DoneAt ?? order.DueAt;
        return new CalendarEvent
        {
            Uid = Plain($"{order.Id}@{configuration.Current.Mqtt.ClientId}"),
            Sequence = order.Revision,
            DtStamp = Utc(order.ChangedAt),
            Created = Utc(order.OpenedAt),
            LastModified = Utc(order.ChangedAt),
            Start = Utc(start),
            End = Utc(start + Length(job)),
            Summary = Plain(Title(order.Machine, order.Work, order.Component, order.Status.Spelling())),
            Location = Plain(order.Machine),
            Description = Plain(string.Join('\n', Details(order).Concat(Details(job)).OfType<string>())),
            Status = order.Status switch
            {
                OrderStatus.Open => EventStatus.Tentative,
                OrderStatus.Dismissed or OrderStatus.Cancelled => EventStatus.Cancelled,
                _ => EventStatus.Confirmed,
            },
            Url = new Uri($"{configuration.Current.Http.BoardAddress}#order={Uri.EscapeDataString(order.Id)}"),
            Transparency = TransparencyType.Transparent,
        };
    }

    private string?[] Details(WorkOrder order) =>
    [
        order.Reason,
        order.Note is { } note ? $"Note: {note}" : null,
        order.IsPending() && order.PostponementCost is > 0 and var cost ? $"Waiting is expected to cost {cost.ShowIn(order.Currency)}." : null,
        $"Work order {order.Id}, last changed by {order.ChangedBy} on {configuration.Current.Site.Show(order.ChangedAt)}.",
    ];
}
