namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>What a forecast needs of a life's conditions: their effects, and which lie ahead.</summary>
internal sealed record WorkingConditions(ConditionEffects Effects, Outlook Outlook)
{
    /// <summary>In the long run, against the mean of the history. A belief counts ages in time at this speed.</summary>
    public double Speed { get; } = Effects.SpeedIn(Outlook.Usual);

    /// <summary>How fast a product of a planned mix wears, against that mix.</summary>
    public LogEstimate FactorOf(int? product)
    {
        var shares = Effects.Scales.Select((scale, term) => scale.Term.Share * Math.Exp(Effects.Coefficients[term])).ToList();
        var mean = shares.Sum();
        return product is { } own
            ? new LogEstimate(Effects.Coefficients[own] - Math.Log(mean), Effects.VarianceOf(term => (term == own ? 1 : 0) - shares[term] / mean))
            : default;
    }
}
