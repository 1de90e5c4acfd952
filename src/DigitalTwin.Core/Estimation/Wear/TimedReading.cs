namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>A sensor's value at a running time.</summary>
internal readonly record struct TimedReading(double Time, double Value);
