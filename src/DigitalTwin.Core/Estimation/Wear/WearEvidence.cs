namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>What one machine has learned, for others of its type.</summary>
internal sealed record WearEvidence(int Increments, double Time, double Wear);
