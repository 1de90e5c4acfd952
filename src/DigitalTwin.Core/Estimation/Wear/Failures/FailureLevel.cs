using DigitalTwin.Core.Numerics;

namespace DigitalTwin.Core.Estimation.Wear.Failures;

/// <summary>The progress at which a life fails, where that is learned and not known exactly. It is never above the configured limit.</summary>
internal sealed class FailureLevel
{
    /// <summary>Of the limit: far finer than a level is known.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>The probabilities at which the distribution is tabulated. They are closest in the lower tail, where thresholds lie.</summary>
    private static readonly double[] Chances = [0.0002, 0.001, 0.004, 0.012, 0.025, 0.06, 0.14, 0.3, 0.5, 0.75, 0.9, 0.975, 0.999];

    private readonly double[] _levels;

    private FailureLevel(double[] levels) => _levels = levels;

    public double Median => At(0.5);

    /// <summary>Holds 95% of lives.</summary>
    public Interval Interval => new(At(0.025), At(0.975));

    /// <param name="survival">The chance that a life is sound at a share of the limit.</param>
    public static FailureLevel Of(Func<double, double> survival, double limit) =>
        new(Array.ConvertAll(Chances, chance => limit * RootSearch.OfRising(share => 1 - survival(share) - chance, 0, 1, Accuracy)));

    /// <summary>The chance that a life which is sound at a progress fails.</summary>
    /// <param name="reaches">The chance that its wear reaches a level.</param>
    public double Risk(double progress, Func<double, double> reaches)
    {
        double risk = 0, total = 0;
        for (var i = 1; i < _levels.Length; i++)
        {
            if (_levels[i] > progress)
            {
                var from = Math.Max(progress, _levels[i - 1]);
                var chance = (Chances[i] - Chances[i - 1]) * (from > _levels[i - 1] ? (_levels[i] - from) / (_levels[i] - _levels[i - 1]) : 1);
                (risk, total) = (risk + chance * reaches((from + _levels[i]) / 2), total + chance);
            }
        }

        return total > 0 ? risk / total : 1;
    }

    private double At(double chance) => _levels[Array.IndexOf(Chances, chance)];
}
