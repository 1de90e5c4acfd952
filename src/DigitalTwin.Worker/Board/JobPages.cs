using System.Text.Json.Nodes;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline;

namespace DigitalTwin.Worker.Board;

/// <summary>The work orders as the board shows them: by the plant's own days.</summary>
internal sealed class JobPages(LiveConfiguration configuration, Store store, PlantClock clock, TimeProvider time)
{
    /// <summary>More than a day's work for any crew. The search finds the others.</summary>
    private const int MostPending = 50;

    private const int MostClosed = 20;

    /// <summary>Bounds the work of one look at a large plant, where the week's count is then a lower bound.</summary>
    private const int MostClosedRead = 500;

    /// <summary>Below this many, the pending orders are quick enough to be read at every look.</summary>
    private const int FewOrders = 200;

    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Recent = TimeSpan.FromDays(7);

    private readonly Lock _turn = new();
    private List<WorkOrder> _pending = [];
    private long _readAt;

    /// <summary>The pending orders that are due today or earlier.</summary>
    public int DueToday => Pending.Count(order => DaysAhead(order) <= 0);

    private List<WorkOrder> Pending
    {
        get
        {
            lock (_turn)
            {
                if (_pending.Count < FewOrders || time.GetElapsedTime(_readAt) >= Rest)
                {
                    (_pending, _readAt) = (store.Orders.Pending(), time.GetTimestamp());
                }

                return _pending;
            }
        }
    }

    public object All(string search)
    {
        bool Matches(WorkOrder order) =>
            new[] { order.Machine, order.Id, order.Component }.Any(text => text?.Contains(search, StringComparison.OrdinalIgnoreCase) == true);

        var (pending, closed) = (Pending, store.Orders.Closed(MostClosedRead));
        var recent = closed.FindAll(order => order.ChangedAt >= clock.Now - Recent);
        var postponed = pending.FindAll(order => order.Status == OrderStatus.Postponed);
        var failuresFirst = pending.Where(Matches).OrderByDescending(order => order.Work == MaintenanceKind.Corrective);
        return new
        {
            Totals = new
            {
                Pending = pending.Count,
                Overdue = pending.Count(order => DaysAhead(order) < 0),
                Unanswered = pending.Count(order => order.Status == OrderStatus.Open),
                Postponed = postponed.Count,
                PostponementCost = postponed.Sum(order => Math.Max(0, order.PostponementCost ?? 0)),
                Done = recent.Count(order => order.Status == OrderStatus.Done),
                HasMoreDone = recent.Count == MostClosedRead,
            },
            Today = List(failuresFirst.Where(order => DaysAhead(order) <= 0), MostPending),
            Later = List(pending.Where(order => Matches(order) && DaysAhead(order) > 0), MostPending),
            Closed = List(recent.Where(Matches), MostClosed),
        };
    }

    public object Of(Machine machine) => List(Pending.Where(order => order.Machine.Equals(machine.Id, StringComparison.OrdinalIgnoreCase)), MostPending);

    /// <summary>What people have already said of these machines' pending orders.</summary>
    public object Answered(IEnumerable<string> machines)
    {
        var shown = machines.ToHashSet();
        return Pending.Where(order => order.Status != OrderStatus.Open && shown.Contains(order.Machine))
            .Select(order => new { order.Machine, order.Status, order.DueAt });
    }

    public JsonObject Job(WorkOrder order) => Json.Merge(order, new
    {
        IsToday = DaysAhead(order) <= 0,
        IsOverdue = order.IsPending() && DaysAhead(order) < 0,
        Takes = MachineInputs.Of(configuration.Machines.Find(order.Machine)?.Options),
    });

    private object List(IEnumerable<WorkOrder> orders, int most)
    {
        var all = orders.ToList();
        return new { Matching = all.Count, Orders = all.Take(most).Select(Job) };
    }

    private int DaysAhead(WorkOrder order)
    {
        int Day(DateTimeOffset moment) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(moment, configuration.Current.Site.TimeZone).DateTime).DayNumber;

        return Day(order.DueAt) - Day(clock.Now);
    }
}
