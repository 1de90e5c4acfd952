using DigitalTwin.Core.Events;
using Google.Protobuf;

namespace DigitalTwin.Connectors.Storage;

/// <summary>An event as the journal keeps it, less its time of arrival. The layout is in <c>journal.proto</c>.</summary>
internal static class EventCodec
{
    public static ByteString Write(PlantEvent happened)
    {
        var stored = happened switch
        {
            WearReading reading => new StoredEvent { Wear = reading.Value },
            ProductionReport report => new StoredEvent { Production = Write(report) },
            QualityCheck check => new StoredEvent { Alarm = check.Alarm },
            MaintenanceDone done => new StoredEvent { Maintenance = Write(done) },
            DemandReport report => new StoredEvent { Demand = Write(report) },
            ConditionsReport report => new StoredEvent { Conditions = Write(report) },
            OrderChange answer => new StoredEvent { OrderChange = Write(answer) },
            Withdrawal withdrawal => new StoredEvent { Withdrawn = withdrawal.Target },
            Scheduled scheduled => new StoredEvent { Scheduled = new() { Bookings = { scheduled.Bookings.Select(Write) } } },
            MeterReading => new StoredEvent { Meter = true },
            LinkChanged link => new StoredEvent { Online = link.Online },
            WakeUp => new StoredEvent { Wake = true },
            Reconfigured => new StoredEvent { Reconfigured = true },
            Discarded message => new StoredEvent { Discarded = new() { Kind = message.OfKind, Reason = message.Reason } },
            _ => throw new ArgumentException($"The journal has no layout for {happened.GetType().Name}.", nameof(happened)),
        };
        (stored.Stamp, stored.Id, stored.By, stored.OperatingHours) = (happened.Stamp?.UtcTicks, happened.Id, happened.By, happened.OperatingHours);
        stored.Level = happened.Level is { } level ? new() { Signal = level.Signal, Value = level.Value, On = level.On.ToString() } : null;
        var bytes = new byte[stored.CalculateSize()];
        stored.WriteTo(bytes.AsSpan());
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }

    public static PlantEvent Read(ByteString bytes, DateTimeOffset received)
    {
        var stored = StoredEvent.Parser.ParseFrom(bytes.Span);
        PlantEvent happened = stored.KindCase switch
        {
            StoredEvent.KindOneofCase.Wear => new WearReading(stored.Wear),
            StoredEvent.KindOneofCase.Production => Read(stored.Production),
            StoredEvent.KindOneofCase.Alarm => new QualityCheck(stored.Alarm),
            StoredEvent.KindOneofCase.Maintenance => Read(stored.Maintenance),
            StoredEvent.KindOneofCase.Demand => Read(stored.Demand),
            StoredEvent.KindOneofCase.Conditions => Read(stored.Conditions),
            StoredEvent.KindOneofCase.OrderChange => Read(stored.OrderChange),
            StoredEvent.KindOneofCase.Withdrawn => new Withdrawal(stored.Withdrawn),
            StoredEvent.KindOneofCase.Scheduled => new Scheduled([.. stored.Scheduled.Bookings.Select(Read)]),
            StoredEvent.KindOneofCase.Meter => new MeterReading(),
            StoredEvent.KindOneofCase.Online => new LinkChanged(stored.Online),
            StoredEvent.KindOneofCase.Wake => new WakeUp(),
            StoredEvent.KindOneofCase.Reconfigured => new Reconfigured(),
            StoredEvent.KindOneofCase.Discarded => new Discarded(stored.Discarded.Kind, stored.Discarded.Reason),
            _ => throw new InvalidDataException("The event is of no known kind."),
        };
        return happened with
        {
            Received = received,
            Stamp = stored.Stamp is { } ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null,
            Id = stored.Id,
            By = stored.By,
            OperatingHours = stored.OperatingHours,
            Level = stored.Level is { } level ? new SignalLevel(level.Signal, level.Value, Enum.Parse<Edge>(level.On)) : null,
        };
    }

    private static StoredProduction Write(ProductionReport report) => new()
    {
        Total = report.Total,
        Count = report.Count,
        Defective = report.Defective,
        Product = report.Product,
        LotEnd = report.LotEnd,
        WrapAt = report.WrapAt,
        LotSize = report.LotSize,
        NextProduct = report.NextProduct,
        NextQuantity = report.NextQuantity,
    };

    private static ProductionReport Read(StoredProduction stored) => new()
    {
        Total = stored.Total,
        Count = stored.Count,
        Defective = stored.Defective,
        Product = stored.Product,
        LotEnd = stored.LotEnd,
        WrapAt = stored.WrapAt,
        LotSize = stored.LotSize,
        NextProduct = stored.NextProduct,
        NextQuantity = stored.NextQuantity,
    };

    private static StoredConditions Write(ConditionsReport report) =>
        new() { Values = { report.Values.Select(value => new StoredCondition { Name = value.Name, Number = value.Number, Text = value.Text }) } };

    private static ConditionsReport Read(StoredConditions stored) =>
        new([.. stored.Values.Select(value => new Condition(value.Name, value.Number, value.Text))]);

    private static StoredMaintenance Write(MaintenanceDone done) =>
        new() { Work = done.Work.ToString(), Component = done.Component, DefectsFound = done.DefectsFound, Confirmed = done.Confirmed };

    private static MaintenanceDone Read(StoredMaintenance stored) => new(Enum.Parse<MaintenanceKind>(stored.Work))
    {
        Component = stored.Component,
        DefectsFound = stored.DefectsFound,
        Confirmed = stored.Confirmed,
    };

    private static StoredOrderChange Write(OrderChange answer) => new()
    {
        Order = answer.Order,
        Status = answer.Status?.ToString(),
        Until = answer.Until?.UtcTicks,
        Note = answer.Note,
        Work = answer.Work?.ToString(),
        Component = answer.Component,
        DefectsFound = answer.DefectsFound,
        Confirmed = answer.Confirmed,
    };

    private static OrderChange Read(StoredOrderChange stored) => new()
    {
        Order = stored.Order,
        Status = stored.Status is { } status ? Enum.Parse<OrderStatus>(status) : null,
        Until = stored.Until is { } ticks ? new DateTimeOffset(ticks, TimeSpan.Zero) : null,
        Note = stored.Note,
        Work = stored.Work is { } work ? Enum.Parse<MaintenanceKind>(work) : null,
        Component = stored.Component,
        DefectsFound = stored.DefectsFound,
        Confirmed = stored.Confirmed,
    };

    private static StoredBooking Write(Booking booking) => new()
    {
        Component = booking.Component,
        Life = booking.Life,
        DueIn = booking.DueIn,
        Start = booking.Start?.UtcTicks,
        Firm = booking.IsFirm,
        Lead = booking.Lead,
        Cause = booking.Cause.ToString(),
        Otherwise = booking.Otherwise?.UtcTicks,
    };

    private static Booking Read(StoredBooking stored) => new(
        stored.Component,
        stored.Life,
        stored.DueIn,
        stored.Start is { } start ? new DateTimeOffset(start, TimeSpan.Zero) : null,
        stored.Firm,
        stored.Lead,
        Enum.Parse<BookingCause>(stored.Cause),
        stored.Otherwise is { } otherwise ? new DateTimeOffset(otherwise, TimeSpan.Zero) : null);

    private static StoredDemand Write(DemandReport report) =>
        new() { Demand = report.Demand, Stock = report.Stock, Forecast = { report.Forecast ?? [] } };

    private static DemandReport Read(StoredDemand stored) =>
        new() { Demand = stored.Demand, Stock = stored.Stock, Forecast = stored.Forecast.Count > 0 ? [.. stored.Forecast] : null };
}
