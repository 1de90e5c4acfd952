using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Worker.Configuration;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;

namespace DigitalTwin.Worker.Http.Orders;

/// <summary>Work orders as iCalendar (RFC 5545). An order keeps its UID and raises its SEQUENCE, so a calendar moves its one entry.</summary>
internal sealed class CalendarFeed(LiveConfiguration configuration, Store store)
{
    /// <summary>An order says when work is due, not how long it takes, and an entry without a length is hard to see.</summary>
    private static readonly TimeSpan ShownLength = TimeSpan.FromHours(1);

    public string Write(OrderQuery query)
    {
        var calendar = new Calendar();
        calendar.AddProperty("X-WR-CALNAME", "Maintenance");
        calendar.Events.AddRange(query.Find(store.Orders).Select(Entry));
        return new CalendarSerializer().SerializeToString(calendar)!;
    }

    private static CalDateTime Utc(DateTime time) => new(time, CalDateTime.UtcTzId);

    /// <summary>The format has no way to write a control character other than a line break.</summary>
    private static string Plain(string text) =>
        string.Concat(text.ReplaceLineEndings("\n").Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    private static string Title(WorkOrder order)
    {
        var work = order.Work is MaintenanceKind.Preventive or MaintenanceKind.Corrective ? $"{order.Work.Spelling()} maintenance" : order.Work.Spelling();
        return $"{order.Machine}: {work}{(order.Component is null ? "" : $" of {order.Component}")} ({order.Status.Spelling()})";
    }

    private CalendarEvent Entry(WorkOrder order)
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
            End = Utc(start + ShownLength),
            Summary = Plain(Title(order)),
            Location = Plain(order.Machine),
            Description = Plain(string.Join('\n', Details(order).OfType<string>())),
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
