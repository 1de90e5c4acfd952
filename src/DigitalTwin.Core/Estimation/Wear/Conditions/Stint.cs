using System.Text.Json.Serialization;

namespace DigitalTwin.Core.Estimation.Wear.Conditions;

/// <summary>One thing that may change the pace of wear: a numeric condition, or one value of a text condition or of the product.</summary>
internal sealed record ConditionTerm(string Name, string? Text)
{
    public const string Product = "product";

    /// <summary>The logarithm of a configured factor, about which the effect is sought.</summary>
    public double Guess { get; init; }

    /// <summary>Of the running time, where the machine has a planned mix of products. That is then its usual one.</summary>
    public double Share { get; init; }

    public bool IsOf(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The conditions of a stretch of a life, from the end of the stint before it. A life's last stint goes on without end.</summary>
/// <param name="Until">An age.</param>
/// <param name="Means">By term: a number's mean, or the share of the time that a text held. Terms past its end were not known yet.</param>
/// <param name="Spreads">The standard deviations of the numbers, where several stints were merged.</param>
internal sealed record Stint(double Until, float[] Means, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] float[]? Spreads = null)
{
    /// <summary>Joins neighbours that no reading lies between. Little is lost, since wear is only known at readings.</summary>
    /// <param name="ages">Of the readings, rising.</param>
    /// <param name="keepFrom">Stints that end after this age stay as they are.</param>
    public static List<Stint> Merge(List<Stint> stints, IReadOnlyList<ConditionTerm> terms, IEnumerable<double> ages, double keepFrom)
    {
        var (merged, readings) = (new List<Stint>(), new Queue<double>(ages));
        double start = 0;
        foreach (var stint in stints)
        {
            while (readings.TryPeek(out var age) && age <= start)
            {
                readings.Dequeue();
            }

            if (merged is [.., var last] && stint.Until <= (readings.TryPeek(out var next) ? Math.Min(next, keepFrom) : keepFrom))
            {
                merged[^1] = last.Join(stint, terms, (stint.Until - last.Until) / (stint.Until - start));
            }
            else
            {
                start = merged.Count > 0 ? merged[^1].Until : 0;
                merged.Add(stint);
            }
        }

        return merged;
    }

    public double SpreadOf(int term) => Spreads?.Length > term ? Spreads[term] : 0;

    /// <summary>A number that the earlier stint does not know is taken to have been as in the later.</summary>
    private Stint Join(Stint later, IReadOnlyList<ConditionTerm> terms, double laterShare)
    {
        var (means, spreads) = (new float[later.Means.Length], new float[later.Means.Length]);
        for (var term = 0; term < means.Length; term++)
        {
            var isNumber = terms[term].Text is null;
            double before = term < Means.Length ? Means[term] : isNumber ? later.Means[term] : 0, gap = later.Means[term] - before;
            var within = double.Lerp(Math.Pow(SpreadOf(term), 2), Math.Pow(later.SpreadOf(term), 2), laterShare);
            means[term] = (float)(before + laterShare * gap);
            spreads[term] = isNumber ? (float)Math.Sqrt(within + laterShare * (1 - laterShare) * gap * gap) : 0;
        }

        return new Stint(later.Until, means, Array.Exists(spreads, spread => spread > 0) ? spreads : null);
    }
}
