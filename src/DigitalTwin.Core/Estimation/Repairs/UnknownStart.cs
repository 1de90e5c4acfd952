using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>How old a machine or a part was when its twin began, on the scale of effective age.</summary>
/// <param name="Lasting">What its earlier PMs had left, and only a renewal removes.</param>
/// <param name="SincePm">What it had gained since the last of them.</param>
internal readonly record struct StartingAge(double Lasting, double SincePm)
{
    public double Total => Lasting + SincePm;
}

/// <summary>The history up to the first renewal, of a machine or a part whose starting age nobody has given.</summary>
/// <param name="LivesUnder">That history as lives, under a hazard and for a guess at the age.</param>
/// <param name="HasLastingAge">Whether a PM leaves some of the age.</param>
internal sealed record UnknownStart(Func<Weibull?, StartingAge, List<Life>> LivesUnder, bool HasLastingAge)
{
    /// <summary>In scales, from new to an age at which nobody would keep it running. Neighbours differ by a factor of 2 or 3 in the failure rate.</summary>
    private static readonly double[] Ages = [0, 0.15, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6];

    /// <summary>The youngest first.</summary>
    public List<StartingAge> Guesses(double scale) =>
        [.. Ages.SelectMany(age => new[] { new StartingAge(0, age * scale), new StartingAge(age * scale, 0) }.Take(HasLastingAge && age > 0 ? 2 : 1))];
}
