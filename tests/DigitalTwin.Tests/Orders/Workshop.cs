using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins;
using DigitalTwin.Testing.Streams;

namespace DigitalTwin.Tests.Orders;

/// <summary>A machine that wears 0.01 an hour, fails at 1 and is read every four hours, with the people who answer its orders.</summary>
internal sealed class Workshop
{
    public const double Interval = 4;

    public Workshop(params string[] changes) => Twin = new(Machines.From(
        Repository.File("examples/pump.json"),
        "pump-1",
        [
            "Wear:NewLevel=0", "Wear:FailureLevel=1", "Wear:ShapeRate=0.5", "Wear:Scale=0.02", $"Inspection:Interval={Interval}", "Current:PmThreshold=0.5",
            "PriorStrength=200", "Maintenance:Corrective:Cost=60000", .. changes,
        ]));

    public JournalledTwin Twin { get; }

    public DateTimeOffset Now { get; set; } = WearStream.Start;

    public double Hours { get; private set; }

    public double Wear { get; set; }

    public Advice? Advice { get; private set; }

    public WorkOrder Order => Twin.Orders[^1];

    public IEnumerable<OrderStatus> Statuses => Twin.Orders.Select(order => order.Status);

    public int OrderCount => Twin.Orders.DistinctBy(order => order.Id).Count();

    /// <summary>How many renewals the twin has learned.</summary>
    public int Renewals => Twin.Ordered.Learned().Count(entry => Twin.ReadEvent(entry.Sequence) is MaintenanceDone or OrderChange);

    /// <summary>Each message is followed by a restart, so that nothing rests on what is not stored.</summary>
    /// <returns>Why it was refused.</returns>
    public string? Send(PlantEvent happened)
    {
        var reaction = Twin.Learn(happened with { Stamp = happened.Stamp ?? Now, Received = Now });
        Advice = reaction is { IsAdviceDue: true } ? Twin.Desk.Advise([]) : Advice;
        Twin.Restart();
        Now = Now.AddSeconds(1);
        return reaction?.Refusal;
    }

    public void Run(double? reading = null)
    {
        (Now, Hours, Wear) = (Now.AddHours(Interval), Hours + Interval, Wear + (Hours % (2 * Interval) == 0 ? 0.03 : 0.05));
        Send(new WearReading(reading ?? Wear) { OperatingHours = Hours });
    }

    public Workshop RunUntilOrdered()
    {
        for (var before = OrderCount; OrderCount == before;)
        {
            Assert.True(Wear < 1, "No order opened before the failure.");
            Run();
        }

        return this;
    }

    public string? Answer(OrderStatus status, DateTimeOffset? until = null, string? note = null) =>
        Send(new OrderChange { Order = Order.Id, Status = status, Until = until, Note = note, By = "planner" });

    public string? Maintain(MaintenanceKind work = MaintenanceKind.Preventive, DateTimeOffset? at = null) => Send(new MaintenanceDone(work) { Stamp = at });

    public string? Withdraw(string id) => Send(new Withdrawal(id) { By = "planner" });
}
