using DigitalTwin.Core.Estimation.Wear;
using DigitalTwin.Core.Estimation.Wear.Conditions;
using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Policies.Wear.Learning;

/// <summary>A number too large to believe, and how often running it has been sent.</summary>
internal sealed record WildCondition(string Name, double Number, int Times);

/// <summary>Passes a machine's listed conditions on to its estimator, and tells when they are news, wild, unfamiliar or missing.</summary>
/// <remarks>The factors and counts are rules of thumb.</remarks>
internal sealed class ConditionWatch
{
    /// <summary>A change of conditions brings new advice once it has moved the speed of wear by this factor.</summary>
    private const double NotableChange = 1.1;

    // A number this many times the largest seen is a fault value, until it has come this many times running.
    private const double Wild = 50;
    private const int Insistent = 3;

    /// <summary>In half ranges beyond those seen, from where a number's effect is called a guess.</summary>
    private const double Unfamiliar = 0.5;

    /// <summary>The readings by which every listed condition should have come.</summary>
    private const int ReadingsToWait = 3;

    /// <summary>The conditions at the last notable change.</summary>
    public float[] Noted { get; set; } = [];

    public WildCondition? Ignored { get; set; }

    public static string? Refuse(ConditionsReport report, IReadOnlyList<string> listed) =>
        listed.Count == 0 ? "This machine has no Wear:Conditions, so it takes no conditions messages."
        : Listed(report, listed).Any() ? null
        : $"{Spelling.Quote(report.Values[0].Name)} is not in this machine's Wear:Conditions. {Spelling.Suggest(report.Values[0].Name, listed)}";

    /// <returns>Whether advice is due, and whether earlier advice no longer counts. A speed of 0 or the like is no reason to drop a PM.</returns>
    public (bool IsNews, bool IsFresh) Change(ConditionsReport report, IReadOnlyList<string> listed, double runningTime, WearEstimator estimator,
        WearPrior prior)
    {
        var wasIgnoring = Ignored is not null;
        foreach (var condition in Listed(report, listed).Where(condition => IsBelieved(condition, estimator.Fitter.Effects)))
        {
            estimator.Set(prior, condition, runningTime);
        }

        // A value whose effect is not known yet is news too, so the effects are also tried one deviation off.
        var (present, effects) = (estimator.History.Conditions.Present, estimator.Fitter.Effects);
        bool Moves(ConditionEffects? under) =>
            under is not null && Math.Abs(Math.Log(under.SpeedIn(new Stint(0, present)) / under.SpeedIn(new Stint(0, Noted)))) > Math.Log(NotableChange);

        var isNotable = Moves(effects) || Moves(effects?.Moved(_ => 1));
        Noted = isNotable ? present : Noted;
        return (isNotable || wasIgnoring != Ignored is not null, isNotable && !Unseen(estimator).Any());
    }

    public IEnumerable<Warning> Warnings(IReadOnlyList<string> listed, WearEstimator estimator)
    {
        if (Ignored is var (name, number, _))
        {
            yield return new("condition-ignored", $"The {name} of {number.Show()} is far beyond any seen, so the value before it is used.");
        }

        if (Unseen(estimator).FirstOrDefault() is ({ } scale, var value))
        {
            yield return new(
                "condition-unseen",
                $"The {scale.Term.Name} of {value.Show()} lies outside the range of {scale.Lowest.Show()} to {scale.Highest.Show()} that wear has been "
                + "seen at, so its effect is a guess.");
        }

        var missing = listed.Where(each => !estimator.History.Conditions.Terms.Exists(term => term.IsOf(each))).ToList();
        if (missing.Count > 0 && estimator.Readings >= ReadingsToWait)
        {
            yield return new("condition-missing", $"Wear:Conditions lists {Listing.Of(missing)}, but no conditions message has had that.");
        }
    }

    private static IEnumerable<(TermScale? Scale, double Value)> Unseen(WearEstimator estimator) => (estimator.Fitter.Effects?.Scales ?? [])
        .Zip(estimator.History.Conditions.Present, (scale, value) => (Scale: scale, Value: (double)value))
        .Where(each => each.Scale is { Term.Text: null, Time: > 0 } scale
            && Math.Abs(scale.Standardise(each.Value) - scale.Standardise(Math.Clamp(each.Value, scale.Lowest, scale.Highest))) > Unfamiliar)!;

    private static IEnumerable<Condition> Listed(ConditionsReport report, IReadOnlyList<string> listed) => report.Values.SelectMany(condition =>
        listed.Where(name => name.Equals(condition.Name, StringComparison.OrdinalIgnoreCase)).Take(1).Select(name => condition with { Name = name }));

    private bool IsBelieved(Condition condition, ConditionEffects? effects)
    {
        var seen = effects?.Scales.FirstOrDefault(scale => scale is { Term.Text: null, Time: > 0 } && scale.Term.IsOf(condition.Name));
        var largest = seen is null ? 0 : Math.Max(Math.Abs(seen.Lowest), Math.Abs(seen.Highest));
        var times = Ignored?.Name == condition.Name ? Ignored.Times + 1 : 1;
        var isWild = largest > 0 && Math.Abs(condition.Number ?? 0) > Wild * largest && times < Insistent;
        Ignored = isWild ? new WildCondition(condition.Name, condition.Number!.Value, times) : times > 1 ? null : Ignored;
        return !isWild;
    }
}
