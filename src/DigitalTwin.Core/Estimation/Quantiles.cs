namespace DigitalTwin.Core.Estimation;

/// <summary>A forecast's median and its 10 to 90% band.</summary>
internal sealed record Quantiles(double P10, double P50, double P90);
