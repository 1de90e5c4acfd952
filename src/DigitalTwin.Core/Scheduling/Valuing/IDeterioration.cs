namespace DigitalTwin.Core.Scheduling.Valuing;

/// <summary>What stopping a machine's line costs it at one chance.</summary>
/// <param name="Free">The probability that another machine stops the line anyway.</param>
internal readonly record struct StopPrice(double Cost, double Free)
{
    /// <summary>The expected cost of choosing, once it is known whether the line stops anyway.</summary>
    public double Least(double passing, double doing) => Free * Math.Min(passing, doing) + (1 - Free) * Math.Min(passing, doing + Cost);
}

/// <summary>
/// How one machine or component gets worse while nothing is done, as a Markov chain. Step k leads up to chance k, and the last step to the end of all
/// that is planned.
/// </summary>
internal interface IDeterioration
{
    int States { get; }

    /// <summary>The state just after a PM at a chance.</summary>
    int Renewed(int chance);

    /// <summary>The probability of each state now.</summary>
    void Start(Span<double> shares);

    /// <summary>The cost of each state at the end, beyond the long-run rate, if each PM from then on costs this much more.</summary>
    double[] End(double price);

    /// <summary>The expected cost of each state before a step, from those after it.</summary>
    void Back(int step, ReadOnlySpan<double> after, Span<double> before);

    /// <summary>Moves probabilities on by a step.</summary>
    /// <param name="keepsFailed">Whether a machine that fails goes on as a new one, or is left out.</param>
    void Forward(int step, Span<double> shares, bool keepsFailed);

    /// <summary>How many running hours before the policy's own rule a PM starts to pay, by what it gains in each state. Null without a threshold.</summary>
    double? Lead(ReadOnlySpan<double> gains);
}
