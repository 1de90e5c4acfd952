namespace DigitalTwin.Core.Estimation.Wear.Likeness;

/// <summary>
/// Runs the process's forecast faster or slower, so that its remaining life is a blend of its own and that by likeness. The risk and the remaining life
/// then still agree.
/// </summary>
/// <remarks>The blend averages quantiles (Lichtendahl, Grushka-Cockayne and Winkler, "Is it better to average probabilities or quantiles?").</remarks>
internal sealed class LifeClock
{
    /// <summary>The average is geometric, of the remaining life plus this share of the age, so that a quantile of 0 does not rule it. Empirical.</summary>
    private const double AgeAdded = 0.1;

    /// <summary>The risk of the next run follows the start of the band, which likeness may therefore bring forward by at most this factor. Empirical.</summary>
    private const double MostHaste = 3;

    /// <summary>
    /// A band by likeness that is this many times wider has found no life like this one. Its weight then falls as the inverse of its variance. Empirical.
    /// </summary>
    private const double Vague = 5;

    private readonly double[] _process;
    private readonly double[] _blended;

    /// <param name="process">Its median is above 0.</param>
    /// <param name="isCautious">The band then starts at the earlier of the two, as befits a life whose readings foretell nothing.</param>
    public LifeClock(Quantiles process, Quantiles likeness, double weight, double age, bool isCautious)
    {
        weight *= Math.Min(1, Math.Pow(Vague * (process.P90 - process.P10) / (likeness.P90 - likeness.P10 + double.Epsilon), 2));
        double Blend(double own, double other) =>
            own == 0 ? 0 : Math.Pow(own + AgeAdded * age, 1 - weight) * Math.Pow(other + AgeAdded * age, weight) - AgeAdded * age;
        _process = [0, process.P10, process.P50, process.P90];
        var earliest = Math.Clamp(likeness.P10, process.P10 / MostHaste, isCautious ? process.P10 : double.PositiveInfinity);
        var middle = Blend(process.P50, Math.Max(likeness.P50, earliest));
        _blended = [0, isCautious ? earliest : Blend(process.P10, earliest), middle, Blend(process.P90, Math.Max(likeness.P90, earliest))];
    }

    /// <summary>The time in which the process comes as near to failure as the blend does in a running time.</summary>
    public double ProcessTime(double runningTime) => Map(_blended, _process, runningTime);

    public double RunningTime(double processTime) => Map(_process, _blended, processTime);

    /// <summary>A broken line through the quantiles, which goes on in proportion.</summary>
    private static double Map(double[] from, double[] to, double time) => Array.FindIndex(from, knot => knot > time) switch
    {
        < 0 => time * to[^1] / from[^1],
        0 => time,
        var next => double.Lerp(to[next - 1], to[next], (time - from[next - 1]) / (from[next] - from[next - 1])),
    };
}
