using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>The conditions that a machine has been told of, and their present values.</summary>
internal sealed class ConditionLog
{
    /// <summary>Bounds the state and the time of a fit. A further text counts as an ordinary one until an old text has gone out of the history.</summary>
    private const int MostTerms = 32;

    /// <summary>Leaves half of the terms for texts.</summary>
    public const int MostConditions = MostTerms / 2;

    public List<ConditionTerm> Terms { get; set; } = [];

    /// <summary>As <see cref="Stint.Means"/>. It is replaced and never changed, since stints share it.</summary>
    public float[] Present { get; set; } = [];

    /// <summary>One text alone, such as the only product, is just how the machine runs.</summary>
    public bool CanVary => Terms is not ([] or [{ Text: not null }]);

    /// <summary>Finds a condition's term, or makes one.</summary>
    /// <param name="isInUse">Whether a term may not be given to another text.</param>
    /// <returns>Null if there is no room for it.</returns>
    public (int Term, bool IsNew)? Register(Condition condition, Func<int, bool> isInUse)
    {
        var known = Terms.FindIndex(term => term.IsOf(condition.Name) && string.Equals(term.Text, condition.Text, StringComparison.OrdinalIgnoreCase));
        if (known >= 0)
        {
            return (known, false);
        }

        if (condition.Text is null || Terms.Count < MostTerms)
        {
            Terms.Add(new ConditionTerm(condition.Name, condition.Text));
            Present = [.. Present, (float)(condition.Number ?? 0)];
            return (Terms.Count - 1, true);
        }

        var free = Enumerable.Range(0, Terms.Count)
            .FirstOrDefault(term => Terms[term].Text is not null && Present[term] == 0 && Terms[term].Share == 0 && !isInUse(term), -1);
        if (free < 0)
        {
            return null;
        }

        Terms[free] = new ConditionTerm(condition.Name, condition.Text);
        return (free, true);
    }

    /// <summary>The values with one condition changed.</summary>
    /// <param name="term">As <see cref="Register"/> gave it.</param>
    public float[] With(float[] means, Condition condition, int? term) =>
    [
        .. Terms.Select((each, index) =>
            index == term ? (float)(condition.Number ?? 1)
            : each.Text is not null && (each.IsOf(condition.Name) || index >= means.Length) ? 0
            : index < means.Length ? means[index] : Present[index]),
    ];

    /// <summary>The present values with the planned mix of products; null if there is none.</summary>
    public Stint? Planned() => Terms.Exists(term => term.Share > 0) ? WithProducts(Terms.Select((term, index) => ((int?)index, term.Share))) : null;

    /// <summary>The present values, with the products in these shares of the time.</summary>
    public Stint WithProducts(IEnumerable<(int? Term, double Share)> products)
    {
        var means = With(Present, new Condition(ConditionTerm.Product), null);
        foreach (var (term, share) in products)
        {
            if (term is { } index)
            {
                means[index] += (float)share;
            }
        }

        return new Stint(0, means);
    }
}
