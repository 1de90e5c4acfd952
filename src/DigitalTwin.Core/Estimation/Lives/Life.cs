namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>What is known of a life: it was watched from age <c>Entry</c>, and ended between ages <c>Lower</c> and <c>Upper</c>.</summary>
/// <param name="Upper">Equal to <c>Lower</c> for a failure at a known age; infinite for a part that had not failed.</param>
/// <param name="Count">How many such lives. A fraction discounts old evidence.</param>
internal readonly record struct Life(double Lower, double Upper, double Count = 1, double Entry = 0)
{
    public bool HasFailed => double.IsFinite(Upper);

    public bool IsExact => Lower == Upper;

    public bool IsPossible => Entry >= 0 && Lower >= Entry && Upper >= Lower && Upper > 0 && Count >= 0 && double.IsFinite(Lower + Count);

    /// <summary>The greatest age that the record mentions.</summary>
    public double LastAge => HasFailed ? Upper : Lower;

    public static Life Failed(double age, double count = 1, double entry = 0) => new(age, age, count, entry);

    public static Life Survived(double age, double count = 1, double entry = 0) => new(age, double.PositiveInfinity, count, entry);
}
