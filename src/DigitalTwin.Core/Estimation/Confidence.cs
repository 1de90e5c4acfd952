namespace DigitalTwin.Core.Estimation;

/// <summary>How far an estimate rests on the machine's own data.</summary>
internal enum Confidence
{
    /// <summary>Nothing has been learned yet: the figures are the configured ones.</summary>
    Prior,

    /// <summary>The data count, but the estimate may still move enough to change the advice.</summary>
    Learning,

    Settled,
}
