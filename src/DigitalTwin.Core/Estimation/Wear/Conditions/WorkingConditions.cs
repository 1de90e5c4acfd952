namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>What a forecast needs of a life's conditions: their effects, and which lie ahead.</summary>
internal sealed record WorkingConditions(ConditionEffects Effects, Outlook Outlook)
{
    /// <summary>In the long run, against the mean of the history. A belief counts ages in time at this speed.</summary>
    public double Speed { get; } = Effects.SpeedIn(Outlook.Usual);
}
