using DigitalTwin.Core;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Connectors.Gateways;

/// <summary>Working conditions are fields whose names are the user's own.</summary>
internal static class ConditionFields
{
    public const string Kind = "conditions";

    public const string Expected = "a number, true or false, or text of 1 to 200 characters";

    /// <summary>Far more than change the pace of any wear. It bounds what one message puts in the journal.</summary>
    private const int MostInMessage = 64;

    private const int LongestName = 100;

    /// <summary>A text stays a text, since a grade of steel such as 1.4301 is no quantity.</summary>
    public static object? Read(string name, FieldValue value, Func<string?, string?> tidy) =>
        name.Length is 0 or > LongestName ? null
        : value.Raw is double number && !name.Equals(ConditionTerm.Product, StringComparison.OrdinalIgnoreCase)
            ? Math.Abs(number) <= BoundsAttribute.Largest ? new Condition(name, number) : null
        : tidy(value.Text) is { } text ? new Condition(name, Text: text)
        : null;

    public static ConditionsReport Report(List<Condition> conditions) => conditions.Count switch
    {
        0 => throw new InputException("A conditions message needs a field for each condition, such as {\"speed\": 180, \"material\": \"steel\"}."),
        > MostInMessage => throw new InputException($"A conditions message can have {MostInMessage} conditions, but has {conditions.Count}."),
        _ => new ConditionsReport(conditions),
    };
}
