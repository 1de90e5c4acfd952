using System.Globalization;

namespace DigitalTwin.Core;

/// <summary>Numbers as they are written in sentences and tables.</summary>
internal static class Figures
{
    /// <summary>Rounds to significant digits, but keeps whole numbers whole and avoids exponents at everyday sizes.</summary>
    public static string Show(this double value, int digits = 3)
    {
        var size = Math.Abs(value);
        if (size == 0 || size < 1e-6 || size >= 1e12 || double.IsNaN(size))
        {
            return value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        }

        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>With its unit or currency, if it has one.</summary>
    public static string ShowIn(this double value, string? unit, int digits = 3) => unit is null ? value.Show(digits) : $"{value.Show(digits)} {unit}";

    public static string ShowPercent(this double share) => share switch
    {
        > 0 and < 0.001 => "under 0.1%",
        _ => $"{(100 * share).Show(2)}%",
    };
}
