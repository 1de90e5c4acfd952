namespace DigitalTwin.Core.Estimation;

/// <summary>A positive estimate whose logarithm is taken to be normal.</summary>
internal readonly record struct LogEstimate(double Log, double Variance)
{
    public double Value => Math.Exp(Log);

    public Interval ToInterval() => Interval.Around(Value, Variance);
}
