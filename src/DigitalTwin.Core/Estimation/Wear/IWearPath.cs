namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>One possible future of a machine, under one draw of all that is uncertain.</summary>
internal interface IWearPath
{
    /// <summary>The true wear gone from new.</summary>
    double Progress { get; }

    /// <summary>The effective time since the wear began. It is negative before an onset.</summary>
    double WearAge { get; }

    void Advance(double runningTime);

    /// <summary>Starts a further life, with a pace of its own.</summary>
    void Renew();
}
