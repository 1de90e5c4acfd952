namespace DigitalTwin.Core.Estimation.Wear;

/// <summary>The log posterior density of one hypothesis, over its free parameters measured in prior widths.</summary>
internal sealed class LogPosterior(WearSample sample, ParameterPriors priors, WearHypothesis hypothesis, double[] start)
{
    private readonly int[] free = hypothesis.Free();
    private readonly double[] values = [.. start];
    private PacePosterior[] paces = [.. sample.Lives.Select(_ => PacePosterior.Unknown)];
    private PacePosterior[] trialPaces = new PacePosterior[sample.Lives.Count];

    public double[] Widths => [.. free.Select(priors.Width)];

    public double[] Start => [.. free.Select(index => start[index] / priors.Width(index))];

    public double[] ValuesAt(double[] point)
    {
        for (var i = 0; i < free.Length; i++)
        {
            values[free[i]] = point[i] * priors.Width(free[i]);
        }

        return values;
    }

    public double Try(double[] point) => Evaluate(point, tolerance: 0.1);

    public void Accept() => (paces, trialPaces) = (trialPaces, paces);

    /// <summary>One round from the accepted paces, which makes it a smooth function.</summary>
    public double Near(double[] point) => Evaluate(point, tolerance: double.PositiveInfinity);

    private double Evaluate(double[] point, double tolerance)
    {
        var process = new WearParameters(hypothesis, sample.Frame, ValuesAt(point));
        var sum = priors.LogDensity(free, values) + sample.Falls.LogLikelihood(process);
        for (var i = 0; i < paces.Length; i++)
        {
            trialPaces[i] = PacePosterior.Of(sample.Lives[i], process, paces[i], tolerance);
            sum += trialPaces[i].LogLikelihood;
        }

        return sum;
    }
}
