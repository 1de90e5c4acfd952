using System.ComponentModel;
using DigitalTwin.Core;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Maps the samples of one name, or one pattern of names, to a field of a native message.</summary>
internal sealed record SignalOptions : ICheckedOptions
{
    [Description("A sample's name, or its topic and name joined by /. It may hold {machine}, * for any text and + for one level.")]
    public required string Match { get; init; }

    [Description("The field that the value goes to, such as wear.value, production.total or operatingHours.")]
    public required string As { get; init; }

    [Description("The machine, where no {machine} names it.")]
    public string? Machine { get; init; }

    [Description("The base in which a text is written: 2, 8, 10, or 16 for hexadecimal.")]
    public int? Radix { get; init; }

    [Bounds(0, BitField.WidestData - 1)]
    [Description("The lowest bit to read, counted from 0 at the least significant end.")]
    public int? BitOffset { get; init; }

    [Bounds(1, BitField.LongestField)]
    [Description("How many bits to read. By default all from BitOffset up.")]
    public int? BitLength { get; init; }

    [Description("What the bits hold: an unsigned or a signed whole number, or a float of 32 or 64 bits.")]
    public BitFieldType BitType { get; init; }

    [Bounds(-BoundsAttribute.Largest)]
    [Description("Multiplies a number, as 0.001 turns micrometres into millimetres.")]
    public double Scale { get; init; } = 1;

    [Bounds(-BoundsAttribute.Largest)]
    [Description("Is added to a number after Scale.")]
    public double Offset { get; init; }

    [Bounds(2, 2e19)]
    [Description("For a counter: the value at which it returns to 0, before Scale.")]
    public double? WrapAt { get; init; }

    [Positive]
    [Description("For production.total and production.count: ends a lot after this many items.")]
    public double? LotSize { get; init; }

    [Description("Which move of the signal is an event. By default 'rising' for production.lotEnd and for a signal with a Value.")]
    public Edge? On { get; init; }

    [Description("Stands in for the sample's value, as when a button means preventive maintenance.")]
    public string? Value { get; init; }

    [Description("For maintenance.kind: the component that was worked on.")]
    public string? Component { get; init; }

    public bool NamesMachine => Match.Contains(NamePattern.MachineMark, StringComparison.Ordinal);

    public EventField? Field => EventField.Find(As);

    /// <summary>Null for a signal that takes its sample's value whole.</summary>
    public BitField? Bits => (Radix ?? BitOffset ?? BitLength) is null ? null : new BitField(Radix, BitOffset ?? 0, BitLength, BitType);

    public Edge? EdgeOrDefault => On ?? (Value is not null || Field == EventField.LotEnd ? Edge.Rising : null);

    /// <summary>Data sheets give either the count of values (65536, 10000) or the highest one (65535, 9999).</summary>
    public double? Modulus => Scale * (WrapAt is { } top && (double.IsInteger(Math.Log2(top + 1)) || double.IsInteger(Math.Log10(top + 1))) ? top + 1 : WrapAt);

    public IEnumerable<SettingsError> Check()
    {
        if (Field is not { } field)
        {
            return [new(nameof(As), $"{Spelling.Quote(As)} is not a field. {Spelling.Suggest(As, EventField.Mappable.Select(each => each.FullName))}")];
        }

        var isMisspelt = Match.Replace(NamePattern.MachineMark, "", StringComparison.Ordinal).Contains("{machine", StringComparison.OrdinalIgnoreCase);
        var canWrap = field == EventField.Total || field == EventField.Defective;
        var countsItems = field == EventField.Total || field == EventField.Count;
        var objectionToValue = Value is null ? null : field.TryRead(new FieldValue(Value), out _);
        (bool IsBroken, string Key, string Message)[] rules =
        [
            (Match.Length > NamePattern.LongestName, nameof(Match), $"is longer than {NamePattern.LongestName} characters."),
            (isMisspelt, nameof(Match), "must spell the placeholder {machine}."),
            (Radix is not (null or 2 or 8 or 10 or 16), nameof(Radix), $"must be 2, 8, 10 or 16, but is {Radix}."),
            (BitType == BitFieldType.Signed && BitLength is null, nameof(BitLength), "is required for a signed number, whose highest bit is its sign."),
            (BitType == BitFieldType.Float && BitLength is not (32 or 64), nameof(BitLength), "must be 32 or 64 for a float."),
            (Scale == 0, nameof(Scale), "cannot be 0."),
            (WrapAt is not null && !canWrap, nameof(WrapAt), "applies only to production.total and production.defective."),
            (LotSize is not null && !countsItems, nameof(LotSize), "applies only to production.total and production.count."),
            (Component is not null && field != EventField.Work, nameof(Component), "applies only to maintenance.kind."),
            (objectionToValue is not null, nameof(Value), objectionToValue ?? ""),
        ];
        return SettingsError.Broken(rules);
    }
}
