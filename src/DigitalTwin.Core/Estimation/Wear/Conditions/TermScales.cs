using DigitalTwin.Core.Estimation.Wear.Likelihood;

namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>Measures each term against the values that a history has, so that no result depends on units.</summary>
internal static class TermScales
{
    /// <summary>A number that has hardly varied is measured in this share of its size: wear seldom follows a power above the fourth.</summary>
    private const double LeastWidth = 0.25;

    /// <summary>Each stint with its length up to the last reading of its life. Those after it have none.</summary>
    public static IEnumerable<(Stint Stint, double Time)> Exposures(IEnumerable<LifeTrace> lives) => lives.SelectMany(life => life.Stints.Select((stint, i) =>
        (stint, Math.Max(0, Math.Min(i == life.Stints.Count - 1 ? life.Last.Age : stint.Until, life.Last.Age) - (i == 0 ? 0 : life.Stints[i - 1].Until)))));

    /// <param name="asPowers">Whether numbers that are always positive enter by their logarithms.</param>
    public static TermScale[] Of(IReadOnlyList<ConditionTerm> terms, List<(Stint Stint, double Time)> exposures, bool asPowers) =>
    [
        .. terms.Select((term, index) =>
        {
            var known = exposures.Where(each => index < each.Stint.Means.Length)
                .Select(each => (Value: (double)each.Stint.Means[index], Spread: each.Stint.SpreadOf(index), each.Time))
                .ToList();
            return term.Text is null && known.Count > 0
                ? OfNumber(term, known, asPowers)
                : new TermScale(term, 0, 1, 0, 0, false, known.Sum(each => each.Value * each.Time));
        }),
    ];

    private static TermScale OfNumber(ConditionTerm term, List<(double Value, double Spread, double Time)> known, bool asPower)
    {
        known = known.Exists(each => each.Time > 0) ? known.FindAll(each => each.Time > 0) : known;
        var (lowest, highest) = (known.Min(each => each.Value - each.Spread), known.Max(each => each.Value + each.Spread));
        var isPower = asPower && lowest > 0;
        double Transform(double number) => isPower ? Math.Log(number) : number;

        var time = known.Sum(each => each.Time);
        var centre = time > 0 ? known.Sum(each => Transform(each.Value) * each.Time) / time : Transform(known[0].Value);
        var width = Math.Max((Transform(highest) - Transform(lowest)) / 2, LeastWidth * (isPower ? 1 : Math.Abs(centre)));
        return new TermScale(term, centre, width > 0 ? width : 1, lowest, highest, isPower, time);
    }
}
