namespace DigitalTwin.Core.Policies;

/// <summary>What <c>solve</c> prints for one machine. The plans are records of the policy's own, each with a cost breakdown.</summary>
internal sealed record Solution
{
    public required string Policy { get; init; }

    /// <summary>The best plan and what it saves, in a sentence or two.</summary>
    public required string Summary { get; init; }

    /// <summary>Null when the configuration leaves the parameters to be learned.</summary>
    public required object? Best { get; init; }

    public object? Current { get; init; }

    /// <summary>The plans that trade one objective against another, where there are two.</summary>
    public IReadOnlyList<object>? Front { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The sentence that compares the best cost with today's, or nothing without a <c>Current</c>.</summary>
    public static string Saving(double best, double? current) => current switch
    {
        null or <= 0 => "",
        _ when Math.Abs(1 - best / current.Value) < 5e-5 => " Current practice costs the same.",
        _ when best < current => $" That costs {(1 - best / current.Value).ShowPercent()} less than current practice.",
        _ => $" That costs {(best / current.Value - 1).ShowPercent()} more than current practice.",
    };
}
