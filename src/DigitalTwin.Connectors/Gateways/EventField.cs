using System.Collections.Concurrent;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>A field of the native messages, with the values that it takes. Signals of every other format end in these too.</summary>
internal sealed class EventField
{
    public static readonly EventField Wear = Number("wear", "value", -BoundsAttribute.Largest);
    public static readonly EventField Total = Number("production", "total", -BoundsAttribute.Largest);
    public static readonly EventField Count = Number("production", "count", 0);
    public static readonly EventField Defective = Number("production", "defective", 0);
    public static readonly EventField Product = Text("production", "product");
    public static readonly EventField LotEnd = Flag("production", "lotEnd");
    public static readonly EventField NextProduct = Text("production", "nextProduct");
    public static readonly EventField NextQuantity = Number("production", "nextQuantity", 0);
    public static readonly EventField Alarm = Flag("quality", "alarm");
    public static readonly EventField Work = Choice<MaintenanceKind>("maintenance", "kind");
    public static readonly EventField Component = Text("maintenance", "component");
    public static readonly EventField DefectsFound = new("maintenance", "defectsFound", "a whole number from 0 to a million", value => WholeNumberOf(value));
    public static readonly EventField Confirmed = Flag("maintenance", "confirmed");
    public static readonly EventField Demand = Number("demand", "demand", 0);
    public static readonly EventField Stock = Number("demand", "stock", -BoundsAttribute.Largest);
    public static readonly EventField Forecast = new("demand", "forecast", "a number, or a list of up to 1,000 numbers, none below 0", ForecastOf);
    public static readonly EventField Order = Text(OrderChange.Topic, "order");
    public static readonly EventField Status = Choice<OrderStatus>(OrderChange.Topic, "status");
    public static readonly EventField Until = new(OrderChange.Topic, "until", "a time", value => value);
    public static readonly EventField Note =
        new(OrderChange.Topic, "note", $"text of up to {LongestNote:N0} characters", value => TextOf(value.Text, LongestNote));
    public static readonly EventField By = Text(OrderChange.Topic, "by");
    public static readonly EventField Target = Text(Withdrawal.Topic, "target");
    public static readonly EventField OperatingHours = Number(null, "operatingHours", 0, 1e9);
    public static readonly EventField Id = Text(null, "id");

    public static readonly EventField[] All =
    [
        Wear, Total, Count, Defective, Product, LotEnd, NextProduct, NextQuantity, Alarm,
        Work, Component, DefectsFound, Confirmed, Demand, Stock, Forecast, Order, Status, Until, Note, By, Target, OperatingHours, Id,
    ];

    /// <summary>Those that a gateway's signal can be mapped to. The others are people's.</summary>
    public static readonly EventField[] Mappable = Array.FindAll(All, field => field.Kind is not (OrderChange.Topic or Withdrawal.Topic));

    public static readonly string[] Kinds = [.. All.Select(field => field.Kind).OfType<string>().Distinct(), ConditionFields.Kind];

    private const int LongestText = 200;
    private const int LongestNote = 2000;

    /// <summary>Those that signals are mapped to, so that each is one object.</summary>
    private static readonly ConcurrentDictionary<string, EventField> MappedConditions = new(StringComparer.OrdinalIgnoreCase);

    private readonly string _expected;
    private readonly Func<FieldValue, object?> _read;
    private int _index = -1;

    private EventField(string? kind, string name, string expected, Func<FieldValue, object?> read) =>
        (Kind, Name, _expected, _read) = (kind, name, expected, read);

    /// <summary>Its place in <see cref="All"/>. A condition has none.</summary>
    public int Index => _index >= 0 ? _index : _index = Array.IndexOf(All, this);

    /// <summary>Null for a field that any kind of message may carry.</summary>
    public string? Kind { get; }

    public string Name { get; }

    public string FullName => Kind is null ? Name : $"{Kind}.{Name}";

    /// <summary>Whether each value is a new occurrence, so that hearing it twice would count it twice.</summary>
    public bool IsOccurrence => this == Count || this == Alarm || this == Demand || this == LotEnd || Kind == "maintenance";

    public bool IsNumber { get; private init; }

    public static EventField? Find(string fullName) => Array.Find(
        Mappable,
        field => field.FullName.Equals(fullName, StringComparison.OrdinalIgnoreCase)
            || (field.Kind is null && Kinds.Any(each => $"{each}.{field.Name}".Equals(fullName, StringComparison.OrdinalIgnoreCase))))
        ?? (fullName.Split('.', 2) is [var kind, { Length: > 0 } name] && kind.Equals(ConditionFields.Kind, StringComparison.OrdinalIgnoreCase)
            ? MappedConditions.GetOrAdd(name, Condition)
            : null);

    /// <summary>The fields that a kind of message may have.</summary>
    public static IEnumerable<EventField> Of(string kind) => All.Where(field => field.Kind is null || field.Kind == kind
        || (kind == OrderChange.Topic && field.Kind == Work.Kind) || (kind == Withdrawal.Topic && field == By));

    public static EventField Condition(string name) =>
        new(ConditionFields.Kind, name, ConditionFields.Expected, value => ConditionFields.Read(name, value, TextOf));

    /// <returns>What is wrong with the value, as the end of a sentence; null if nothing is.</returns>
    public string? TryRead(FieldValue value, out object? read) => (read = _read(value)) is null ? $"must be {_expected}, but is {value}." : null;

    private static EventField Number(string? kind, string name, double least, double most = BoundsAttribute.Largest) => new(
        kind, name, $"a number from {least.Show()} to {most.Show()}", value => value.Number is { } number && number >= least && number <= most ? number : null)
    {
        IsNumber = true,
    };

    private static EventField Flag(string kind, string name) => new(kind, name, "true or false", value => value.Flag);

    private static EventField Text(string? kind, string name) => new(kind, name, $"text of 1 to {LongestText} characters", value => TextOf(value.Text));

    private static EventField Choice<T>(string kind, string name)
        where T : struct, Enum => new(
            kind,
            name,
            $"one of {string.Join(", ", Enum.GetValues<T>().Select(choice => choice.Spelling()))}",
            value => SettingsValue.Parse(typeof(T), value.Text ?? "", null).Value);

    private static string? TextOf(string? raw) => TextOf(raw, LongestText);

    private static string? TextOf(string? raw, int longest) => Tidy(raw) is { Length: > 0 } text && text.Length <= longest ? text : null;

    /// <summary>A PLC's string ends at its first NUL, and a name pasted from a spreadsheet may hold spaces that only look usual.</summary>
    private static string? Tidy(string? text) => text?.Split('\0')[0].Replace('\u00A0', ' ').Trim();

    private static int? WholeNumberOf(FieldValue value) => value.Number is double number and >= 0 and <= 1e6 && double.IsInteger(number) ? (int)number : null;

    private static double[]? ForecastOf(FieldValue value) =>
        (value.Raw as FieldValue[] ?? [value]) is { Length: > 0 and <= 1000 } items && items.All(item => item.Number is >= 0 and <= BoundsAttribute.Largest)
            ? Array.ConvertAll(items, item => item.Number!.Value)
            : null;
}
