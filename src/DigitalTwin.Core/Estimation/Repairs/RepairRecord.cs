using DigitalTwin.Core.Estimation.Lives;

namespace DigitalTwin.Core.Estimation.Repairs;

/// <summary>In the order in which events at the same time are taken: a failure comes before the work that it prompts.</summary>
internal enum RepairKind
{
    /// <summary>The unit goes into service new.</summary>
    Start,

    /// <summary>A failure and its minimal repair, which leaves the age as it was.</summary>
    Failure,

    Pm,

    /// <summary>A new unit in place of the old one.</summary>
    Replacement,

    /// <summary>The end of the record.</summary>
    End,
}

/// <param name="Time">Running time since the unit was new.</param>
internal readonly record struct RepairEvent(double Time, RepairKind Kind);

/// <summary>One unit's events. It was watched from time 0 until the last of them.</summary>
internal sealed record RepairRecord(string Name, IReadOnlyList<RepairEvent> Events)
{
    /// <summary>
    /// The likelihood of a power-law process is that of Weibull lives: each stretch between maintenance is a survivor
    /// watched from the effective age at which it starts, and each failure adds the hazard at its age but no running time.
    /// </summary>
    /// <param name="pmEffectiveness">The share of the age gained since the last PM that a PM removes; 1 renews.</param>
    public IEnumerable<Life> ToLives(double pmEffectiveness = 1)
    {
        double startTime = 0, startAge = 0, age = 0;
        foreach (var (time, kind) in Events.OrderBy(happening => happening.Time).ThenBy(happening => happening.Kind))
        {
            age = startAge + (time - startTime);
            if (kind == RepairKind.Failure)
            {
                yield return Life.Failed(age, entry: age);
            }
            else if (kind != RepairKind.End)
            {
                yield return Life.Survived(age, entry: startAge);
                startAge = kind == RepairKind.Pm ? startAge + ((1 - pmEffectiveness) * (time - startTime)) : 0;
                (startTime, age) = (time, startAge);
            }
        }

        yield return Life.Survived(age, entry: startAge);
    }
}
