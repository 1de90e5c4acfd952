using DigitalTwin.Connectors.Storage;
using DigitalTwin.Connectors.Webhooks;
using DigitalTwin.Core.Orders;
using DigitalTwin.Worker.Configuration;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Puts the changes of work orders where the API and the webhooks' receivers find them.</summary>
internal sealed class OrderPublisher(LiveConfiguration configuration, Store store, PlantClock clock)
{
    /// <summary>Call within the transaction that stores the twins that they came from.</summary>
    public void Write(IEnumerable<WorkOrder> changes)
    {
        foreach (var order in changes)
        {
            store.Orders.Write(order);
            foreach (var receiver in configuration.Current.Webhooks)
            {
                store.WebhookOutbox.Add(receiver.Key(), order.Id, WebhookMessage.Of(order));
            }
        }
    }

    /// <summary>Nobody could answer the pending orders of a machine that has left the configuration, so they end.</summary>
    public Outputs CancelAbandoned(Fleet fleet)
    {
        var (outputs, changes) = (new Outputs(writesPoints: configuration.Current.Influx.Url is not null), new List<WorkOrder>());
        foreach (var order in store.Orders.Pending().Where(order => fleet.Find(order.Machine) is null))
        {
            OrderBook.Abandon(order, new Cause(0, clock.Now, WorkOrder.Twin, null, changes));
        }

        changes.ForEach(outputs.AddOrder);
        return outputs;
    }
}
