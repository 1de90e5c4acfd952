using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>How a term's values enter the logarithm of the speed of wear, and which values have been seen.</summary>
/// <param name="IsPower">Wear follows a power of the number, as in Taylor's tool life equation, and not an exponential of it.</param>
/// <param name="Time">The running time for which a text held, or a number was known.</param>
internal sealed record TermScale(ConditionTerm Term, double Centre, double Width, double Lowest, double Highest, bool IsPower, double Time)
{
    /// <summary>In widths from the centre. Further out an exponential is no evidence, so the effect grows no more.</summary>
    private const double Reach = 4;

    public double Standardise(double number) =>
        IsPower && number <= 0 ? -Reach : Math.Clamp(((IsPower ? Math.Log(number) : number) - Centre) / Width, -Reach, Reach);
}

/// <summary>
/// How conditions change the speed of wear. They act on time: a life's effective age is ∫ exp(offset + β·z(t)) dt, and the offset makes the mean
/// speed over the history 1.
/// </summary>
/// <param name="Coefficients">β, by term.</param>
/// <param name="CovarianceRoot">The lower Cholesky factor of its covariance, row by row.</param>
/// <param name="OffsetSlopes">How the offset moves with each coefficient.</param>
/// <remarks>The cumulative exposure model: Nelson, "Accelerated Testing", chapter 10.</remarks>
internal sealed record ConditionEffects(TermScale[] Scales, double[] Coefficients, double Offset, float[] CovarianceRoot, double[] OffsetSlopes)
{
    private int[]? _groups;
    private double? _contrast;

    /// <summary>The speed of wear in a stint. Within it, conditions are taken to vary independently of one another.</summary>
    public double SpeedIn(Stint stint)
    {
        // The texts of one condition add up, under the position of the first. Time with none of them counts as an ordinary text's.
        _groups ??= [.. Scales.Select(scale => Array.FindIndex(Scales, other => other.Term.Text is not null && other.Term.IsOf(scale.Term.Name)))];
        Span<double> excess = stackalloc double[Scales.Length];
        var speed = Math.Exp(Offset);
        for (var term = 0; term < Math.Min(Scales.Length, stint.Means.Length); term++)
        {
            var (scale, coefficient, mean) = (Scales[term], Coefficients[term], stint.Means[term]);
            if (scale.Term.Text is null)
            {
                // Beyond the values seen, a number may make the wear faster, but is not trusted to make it slower.
                double At(double number) => Math.Exp(Math.Max(
                    coefficient * scale.Standardise(number), coefficient * scale.Standardise(Math.Clamp(number, scale.Lowest, scale.Highest))));
                speed *= stint.SpreadOf(term) is > 0 and var spread ? (At(mean - spread) + At(mean + spread)) / 2 : At(mean);
            }
            else if (mean > 0)
            {
                excess[_groups[term]] += mean * (Math.Exp(coefficient) - 1);
            }
        }

        foreach (var each in excess)
        {
            speed *= 1 + each;
        }

        return speed;
    }

    /// <summary>The factor by which the speed may be off where the conditions are not known yet: over all that have been seen, and a deviation more.</summary>
    public double Contrast() => _contrast ??= Math.Exp(Scales.Index().GroupBy(each => each.Item.Term.Name, StringComparer.OrdinalIgnoreCase).Sum(terms =>
    {
        var ends = terms.SelectMany(each => each.Item is { Term.Text: null } scale
            ? new[] { scale.Lowest, scale.Highest }.Select(number => (each.Index, Size: scale.Standardise(number)))
            : [(each.Index, 1)]).ToList();
        var (low, high) = (ends.MinBy(end => end.Size * Coefficients[end.Index]), ends.MaxBy(end => end.Size * Coefficients[end.Index]));
        double Weight(int term) => (term == high.Index ? high.Size : 0) - (term == low.Index ? low.Size : 0);
        return Coefficients.Select((coefficient, term) => coefficient * Weight(term)).Sum() + Math.Sqrt(VarianceOf(Weight));
    }));

    /// <summary>The life in effective ages, where a speed of <paramref name="unit"/> counts as 1.</summary>
    public LifeTrace Rescale(LifeTrace life, double unit = 1)
    {
        var ageAt = EffectiveAges(life.Stints, unit);
        return life with
        {
            Points = Array.ConvertAll(life.Points, point => point with { Age = ageAt(point.Age) }),
            Onset = life.Onset is { } onset ? onset with { Age = ageAt(onset.Age) } : null,
        };
    }

    public Func<double, double> EffectiveAges(IReadOnlyList<Stint> stints, double unit = 1)
    {
        var (starts, reached, speeds) = (new double[Math.Max(1, stints.Count)], new double[Math.Max(1, stints.Count)], new double[Math.Max(1, stints.Count)]);
        speeds[0] = 1 / unit;
        for (var i = 0; i < stints.Count; i++)
        {
            speeds[i] = SpeedIn(stints[i]) / unit;
            (starts[i], reached[i]) = i == 0 ? (0, 0) : (stints[i - 1].Until, reached[i - 1] + speeds[i - 1] * (stints[i - 1].Until - starts[i - 1]));
        }

        return age =>
        {
            var found = Array.BinarySearch(starts, age);
            var i = found >= 0 ? found : Math.Max(0, ~found - 1);
            return reached[i] + speeds[i] * (age - starts[i]);
        };
    }

    /// <summary>Other effects, which lie so many standard deviations from these along each column of the covariance's root.</summary>
    public ConditionEffects Moved(Func<int, double> deviate)
    {
        var (moved, offset) = (new double[Coefficients.Length], Offset);
        for (int row = 0, entry = 0; row < moved.Length; row++)
        {
            double change = 0;
            for (var column = 0; column <= row; column++)
            {
                change += CovarianceRoot[entry++] * deviate(column);
            }

            (moved[row], offset) = (Coefficients[row] + change, offset + OffsetSlopes[row] * change);
        }

        return this with { Coefficients = moved, Offset = offset };
    }

    /// <summary>The variance of a weighted sum of the coefficients.</summary>
    public double VarianceOf(Func<int, double> weight) => Enumerable.Range(0, Coefficients.Length).Sum(column => Math.Pow(
        Enumerable.Range(column, Coefficients.Length - column).Sum(row => weight(row) * CovarianceRoot[row * (row + 1) / 2 + column]), 2));
}
