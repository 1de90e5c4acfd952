using DigitalTwin.Connectors.Gateways;
using DigitalTwin.Connectors.Storage;
using DigitalTwin.Core;
using DigitalTwin.Core.Orders;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Http.Access;
using DigitalTwin.Worker.Pipeline;
using DigitalTwin.Worker.Pipeline.Twins;

namespace DigitalTwin.Worker.Http.Orders;

/// <summary>The work orders, for programs, calendars and spreadsheets.</summary>
internal sealed class OrderRoutes(LiveConfiguration configuration, Store store, MachineRecords records, CalendarFeed feed, PlantClock clock) : IRoutes
{
    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead("/api/work-orders", request => Answers.Json(Find(request)));
        web.MapRead("/api/work-orders/{id}", request => Answers.Json(store.Orders.Require(request.Id())));
        web.MapRead("/api/work-orders/{id}/postponement", Postponement).RequireRateLimiting(Limits.Solves);
        web.MapRead("/api/work-orders.ics", Calendar).WithMetadata(new TokenInAddress());
        web.MapRead("/api/work-orders.csv", Sheet).WithMetadata(new TokenInAddress());
    }

    private List<WorkOrder> Find(HttpRequest request) => OrderQuery.Parse(request.Query).Find(store.Orders);

    private IResult Calendar(HttpRequest request) => Results.Text(feed.Write(OrderQuery.Parse(request.Query)), "text/calendar; charset=utf-8");

    private IResult Sheet(HttpRequest request) =>
        Results.File(OrderSheet.Write(Find(request), configuration.Current.Site.TimeZone), "text/csv; charset=utf-8", "work-orders.csv");

    private IResult Postponement(HttpRequest request)
    {
        var (order, until) = (store.Orders.Require(request.Id()), Until($"{request.Query["until"]}"));
        var delay = order.IsPending()
            ? records.CostOfPostponing(configuration.Machines.Require(order.Machine), order.Id, until)
            : throw new InputException($"The work order {order.Id} is {order.Status.Spelling()}, so there is nothing to postpone.");
        return Answers.Json(new { Order = order.Id, Until = until.UtcDateTime, delay?.Cost, delay?.FailureRisk, configuration.Current.Site.Currency });
    }

    /// <summary>As the field of a message is read, so that what is priced here can be sent there.</summary>
    private DateTimeOffset Until(string text)
    {
        var plant = configuration.Current;
        var until = text.Length > 0
            ? new Timestamps(plant.Events.TimeZone, plant.Events.MaxClockAhead).ReadAhead(new FieldValue(text), "until", clock.Now)
            : throw new InputException("The address needs 'until', the time to postpone to.");
        return until > clock.Now ? until : throw new InputException($"Choose a time that lies ahead: {plant.Site.Show(until)} has passed.");
    }
}
