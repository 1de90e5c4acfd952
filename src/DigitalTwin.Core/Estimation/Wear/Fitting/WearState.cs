namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>A Kalman filter's belief about a life: its true progress and the relative excess of its rate.</summary>
internal record struct WearState(double Level, double LevelVariance, double Excess, double ExcessVariance, double Covariance)
{
    public void Advance(in WearStep step)
    {
        Level += step.Mean + step.Lever * Excess;
        LevelVariance += step.Variance + step.Lever * (2 * Covariance + step.Lever * ExcessVariance);
        Covariance = step.Decay * (Covariance + step.Lever * ExcessVariance) + step.Covariance;
        Excess *= step.Decay;
        ExcessVariance = step.Decay * step.Decay * ExcessVariance + step.ExcessVariance;
    }

    /// <summary>Takes in a reading, and returns how far it was from the forecast and that error's variance.</summary>
    public (double Error, double Variance) Read(double progress, double noiseVariance)
    {
        var (error, variance) = (progress - Level, LevelVariance + noiseVariance);
        var weight = 1 / variance;
        Level += LevelVariance * weight * error;
        Excess += Covariance * weight * error;
        ExcessVariance -= Covariance * Covariance * weight;
        Covariance *= noiseVariance * weight;
        LevelVariance *= noiseVariance * weight;
        return (error, variance);
    }
}
