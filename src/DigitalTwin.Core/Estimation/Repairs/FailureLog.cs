namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>What a live machine remembers of its failures, and of the stretches of running between one maintenance and the next.</summary>
internal sealed class FailureLog
{
    /// <summary>Beyond this many failures, each new one discounts all that came before, so that a lasting change shows.</summary>
    public const double Memory = 1000;

    /// <summary>The age at the end of each stretch.</summary>
    public AgeSample Stretches { get; set; } = new();

    public AgeSample Failures { get; set; } = new();

    /// <summary>Ages of zero are left out: a failure before any running says nothing about ageing.</summary>
    /// <returns>The factor by which the older evidence was discounted.</returns>
    public double AddFailure(AgePoint age)
    {
        if (age.Y <= 0 || age.Weight <= 0)
        {
            return 1;
        }

        var factor = Math.Min(1, Memory / (Failures.Weight + age.Weight));
        if (factor < 1)
        {
            Stretches.Discount(factor);
            Failures.Discount(factor);
        }

        Failures.Add(age);
        return factor;
    }

    public void AddStretch(AgePoint age)
    {
        if (age.Y > 0)
        {
            Stretches.Add(age);
        }
    }

    public FailureLog Copy() => new() { Stretches = Stretches.Copy(), Failures = Failures.Copy() };
}
