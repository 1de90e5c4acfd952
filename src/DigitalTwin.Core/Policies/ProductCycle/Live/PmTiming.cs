namespace DigitalTwin.Core.Policies.ProductCycle.Live;

/// <summary>Where the next PM goes, for a machine that may have had one early, late or not at all. Its limits are rules of thumb.</summary>
internal sealed class PmTiming(CyclePlan plan, IReadOnlyList<double> lotTimes)
{
    /// <summary>A planned PM is skipped if an extra one, or a short or skipped lot, has left the machine younger than this share of the planned age.</summary>
    private const double Fresh = 0.5;

    /// <summary>A PM is brought forward if the machine would otherwise pass this multiple of the planned age.</summary>
    private const double Overdue = 1.5;

    private int Count => plan.Lots.Count;

    /// <summary>The age at which a PM should not wait for the end of the lot.</summary>
    public double AgeLimit => Overdue * LongestStretch;

    /// <summary>The most running time that the plan has between two PMs.</summary>
    public double LongestStretch => Enumerable.Range(0, Count).Max(index => Stretch(index, Longest));

    /// <summary>Whether to do a PM at the changeover after a product.</summary>
    /// <param name="lotsSincePm">Whole lots since the last PM; null if the age is unknown.</param>
    public bool IsDue(int after, double age, int? lotsSincePm)
    {
        if (plan.Lots[after].PmAfter)
        {
            return lotsSincePm is null || age >= Fresh * Stretch(after, index => lotTimes[index]);
        }

        var (next, ageThen) = (after, age);
        do
        {
            next = (next + 1) % Count;
            ageThen += lotTimes[next];
        }
        while (!plan.Lots[next].PmAfter);

        return lotsSincePm != 0 && ageThen > Overdue * Stretch(next, Longest);
    }

    /// <summary>A plant may make the lot or fill the slot.</summary>
    private double Longest(int index) => Math.Max(lotTimes[index], plan.Lots[index].RunningTime);

    /// <summary>From the planned PM before a product to that product's end.</summary>
    private double Stretch(int last, Func<int, double> time)
    {
        var total = time(last);
        for (var index = (last + Count - 1) % Count; !plan.Lots[index].PmAfter; index = (index + Count - 1) % Count)
        {
            total += time(index);
        }

        return total;
    }
}
