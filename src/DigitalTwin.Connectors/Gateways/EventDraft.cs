using DigitalTwin.Core;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>The fields gathered for one machine at one time, and the events that they make.</summary>
internal sealed class EventDraft(DateTimeOffset? stamp, DateTimeOffset received)
{
    private readonly object?[] _values = new object?[EventField.All.Length];
    private List<Condition>? _conditions;

    public double? WrapAt { get; set; }

    public double? LotSize { get; set; }

    public SignalLevel? Level { get; init; }

    /// <summary>Reads a time that may lie ahead.</summary>
    public Func<FieldValue, DateTimeOffset>? ReadDate { get; init; }

    public bool Has(EventField field) => field.Kind == ConditionFields.Kind
        ? _conditions?.Exists(condition => condition.Name.Equals(field.Name, StringComparison.OrdinalIgnoreCase)) == true
        : _values[field.Index] is not null;

    public bool HasAny(string kind) =>
        kind == ConditionFields.Kind ? _conditions is not null : Array.Exists(EventField.All, field => field.Kind == kind && Has(field));

    public void Set(EventField field, FieldValue value)
    {
        if (field.TryRead(value, out var read) is { } objection)
        {
            throw new InputException($"{Spelling.Quote(field.Name)} {objection}");
        }

        if (read is Condition condition)
        {
            (_conditions ??= []).Add(condition);
        }
        else
        {
            _values[field.Index] = read;
        }
    }

    /// <param name="kind">Null for the hour meter alone.</param>
    public PlantEvent Build(string? kind)
    {
        PlantEvent built = kind switch
        {
            "wear" => new WearReading(Get<double>(EventField.Wear) ?? throw Missing(kind, "'value'")),
            "production" => Production(),
            "quality" => new QualityCheck(Get<bool>(EventField.Alarm) ?? throw Missing(kind, "'alarm'")),
            "maintenance" => new MaintenanceDone(Get<MaintenanceKind>(EventField.Work) ?? throw Missing(kind, "'kind'"))
            {
                Component = Text(EventField.Component),
                DefectsFound = Get<int>(EventField.DefectsFound),
                Confirmed = Get<bool>(EventField.Confirmed),
            },
            "demand" when HasAny(kind) => new DemandReport
            {
                Demand = Get<double>(EventField.Demand),
                Stock = Get<double>(EventField.Stock),
                Forecast = (double[]?)_values[EventField.Forecast.Index],
            },
            "demand" => throw Missing(kind, "'demand', 'stock' or 'forecast'"),
            OrderChange.Topic => Answer(),
            Withdrawal.Topic => new Withdrawal(Text(EventField.Target) ?? throw Missing(kind, "'target', the id of the message to take back")),
            ConditionFields.Kind => ConditionFields.Report(_conditions ?? []),
            _ => new MeterReading(),
        };
        return built with
        {
            Stamp = stamp,
            Received = received,
            Id = Text(EventField.Id),
            By = Text(EventField.By),
            OperatingHours = Get<double>(EventField.OperatingHours),
            Level = Level,
        };
    }

    private static InputException Missing(string kind, string fields) => new($"A {kind} message needs {fields}.");

    private OrderChange Answer() => !Has(EventField.Status) && !Has(EventField.Until) && !Has(EventField.Note)
        ? throw Missing(OrderChange.Topic, "'status', 'until' or 'note'")
        : new OrderChange
        {
            Order = Text(EventField.Order),
            Status = Get<OrderStatus>(EventField.Status),
            Until = Get<FieldValue>(EventField.Until) is { } until ? ReadDate!(until) : null,
            Note = Text(EventField.Note),
            Work = Get<MaintenanceKind>(EventField.Work),
            Component = Text(EventField.Component),
            DefectsFound = Get<int>(EventField.DefectsFound),
            Confirmed = Get<bool>(EventField.Confirmed),
        };

    private ProductionReport Production()
    {
        if (!HasAny("production") && !Has(EventField.OperatingHours))
        {
            throw Missing("production", "'total', 'count', 'defective', 'product', 'lotEnd', 'nextProduct' or 'nextQuantity'");
        }

        var report = new ProductionReport
        {
            Total = Get<double>(EventField.Total),
            Count = Get<double>(EventField.Count),
            Defective = Get<double>(EventField.Defective),
            Product = Text(EventField.Product),
            LotEnd = Get<bool>(EventField.LotEnd) ?? false,
            NextProduct = Text(EventField.NextProduct),

            // A polled tag holds 0 while there is no order.
            NextQuantity = Get<double>(EventField.NextQuantity) is > 0 and var quantity ? quantity : null,
            WrapAt = WrapAt,
            LotSize = LotSize,
        };

        // With a count of 0, the defectives are items counted earlier and found bad since.
        return report.Count > 0 && report.Defective > report.Count * (1 + 1e-9)
            ? throw new InputException($"'defective' ({report.Defective.Value.Show()}) cannot be more than 'count' ({report.Count.Value.Show()}).")
            : report;
    }

    private T? Get<T>(EventField field)
        where T : struct => (T?)_values[field.Index];

    private string? Text(EventField field) => (string?)_values[field.Index];
}
