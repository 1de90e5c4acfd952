namespace DigitalTwin.Core.Estimation;

/// <summary>The 95% interval of an estimate.</summary>
internal sealed record Interval(double Lower, double Upper);
