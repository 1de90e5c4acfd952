using System.Globalization;

namespace DigitalTwin.Core.Settings;

/// <summary>Turns the text of one key into its value.</summary>
internal static class SettingsValue
{
    public static bool IsPlain(Type type) => type.IsValueType || type == typeof(string);

    /// <summary>The value, or else what was expected.</summary>
    public static (object? Value, string? Expected) Parse(Type type, string text, BoundsAttribute? bounds)
    {
        if (type == typeof(string))
        {
            return (text, null);
        }

        if (type == typeof(bool))
        {
            return bool.TryParse(text, out var flag) ? (flag, null) : (null, "true or false");
        }

        if (type == typeof(TimeSpan))
        {
            return Durations.Parse(text) is { } duration ? (duration, null) : (null, Durations.Expected);
        }

        return type.IsEnum ? Choice(type, text) : Number(type, text, bounds);
    }

    private static (object?, string?) Choice(Type type, string text)
    {
        var choices = Enum.GetValues(type).Cast<Enum>().ToList();
        var bare = text.Trim().Replace("-", "", StringComparison.Ordinal);
        return choices.Find(choice => bare.Equals(choice.ToString(), StringComparison.OrdinalIgnoreCase)) is { } chosen
            ? (chosen, null)
            : (null, $"one of {string.Join(", ", choices.Select(Json.Spelling))}");
    }

    private static (object?, string?) Number(Type type, string text, BoundsAttribute? bounds)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            var hasComma = text.Contains(',', StringComparison.Ordinal);
            return (null, hasComma ? "a number with a decimal point and no thousands separator" : "a number");
        }

        if (bounds?.Objection(number) is { } objection)
        {
            return (null, objection);
        }

        if (type == typeof(double))
        {
            return (number, null);
        }

        return double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? ((int)number, null) : (null, "a whole number");
    }
}
