namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>What a planner is shown of a condition: how many times as fast the machine wears at one value as at another.</summary>
internal sealed record ConditionEffect(string Condition, string Value, string Against, double Factor, Interval FactorInterval)
{
    /// <summary>Texts are set against the gentlest of those that have run for this share of the commonest one's time.</summary>
    private const double WellSeen = 0.1;

    /// <summary>Tells a machine's effects apart. A number's is that of its condition, since the range seen keeps growing.</summary>
    public string Name { get; init; } = $"{Condition} {Value}";

    public string Summary =>
        $"With {Condition} {Value}, "
            + $"wear is {Factor.Show(2)} times as fast as with {Against} ({FactorInterval.Lower.Show(2)} to {FactorInterval.Upper.Show(2)}).";

    /// <summary>A number's highest value against its lowest, and each text against one other. What has never varied is left out.</summary>
    public static List<ConditionEffect> Of(ConditionEffects? effects) => effects is null ? [] :
    [
        .. effects.Scales.Index().Where(each => each.Item.Time > 0)
            .GroupBy(each => (Name: each.Item.Term.Name.ToUpperInvariant(), IsNumber: each.Item.Term.Text is null), each => each.Index)
            .SelectMany(terms => terms.Key.IsNumber ? OfNumber(effects, terms.First()) : OfTexts(effects, [.. terms])),
    ];

    private static IEnumerable<ConditionEffect> OfNumber(ConditionEffects effects, int term)
    {
        var scale = effects.Scales[term];
        var range = scale.Standardise(scale.Highest) - scale.Standardise(scale.Lowest);
        var effect = Contrast(effects, scale.Term.Name, scale.Highest.Show(4), scale.Lowest.Show(4), other => other == term ? range : 0);
        return range > 0 ? [effect with { Name = scale.Term.Name }] : [];
    }

    private static IEnumerable<ConditionEffect> OfTexts(ConditionEffects effects, int[] terms)
    {
        var scales = effects.Scales;
        var longest = terms.Max(term => scales[term].Time);
        var gentlest = terms.Where(term => scales[term].Time >= WellSeen * longest).MinBy(term => effects.Coefficients[term]);
        return terms.Where(term => term != gentlest).OrderByDescending(term => effects.Coefficients[term]).Select(term => Contrast(
            effects, scales[term].Term.Name, scales[term].Term.Text!, scales[gentlest].Term.Text!, other => other == term ? 1 : other == gentlest ? -1 : 0));
    }

    private static ConditionEffect Contrast(ConditionEffects effects, string name, string value, string against, Func<int, double> weight)
    {
        var factor = Math.Exp(effects.Coefficients.Select((coefficient, term) => coefficient * weight(term)).Sum());
        return new ConditionEffect(name, value, against, factor, Interval.Around(factor, effects.VarianceOf(weight)));
    }
}
