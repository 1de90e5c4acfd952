namespace DigitalTwin.Core.Policies;

internal enum TimeUnit
{
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

internal static class TimeUnits
{
    public static double Hours(this TimeUnit unit) => unit switch
    {
        TimeUnit.Second => 1.0 / 3600,
        TimeUnit.Minute => 1.0 / 60,
        TimeUnit.Hour => 1,
        TimeUnit.Day => 24,
        TimeUnit.Week => 7 * 24,
        TimeUnit.Month => 365.25 * 24 / 12,
        _ => 365.25 * 24,
    };

    /// <summary>A length of time for a sentence, such as "2.5 hours".</summary>
    public static string Show(this TimeUnit unit, double length) =>
        $"{length.Show()} {unit.Spelling()}{(length.Show() == "1" ? "" : "s")}";
}
