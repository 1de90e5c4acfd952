using System.Globalization;
using DigitalTwin.Core;
using DigitalTwin.Core.Settings;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>One input, with what follows if it is really lower or higher.</summary>
/// <param name="Key">An entry of a list goes by its name, as <c>--vary</c> takes it.</param>
/// <param name="Value">Of a list of numbers, which move together, the mean.</param>
internal sealed record Sensitivity(string Key, double Value, Variation Low, Variation High)
{
    /// <summary>Twelve digits keep a value that is moved by a round share round.</summary>
    private const string Digits = "G12";

    /// <summary>Whether it bears on the plan or on its cost at all.</summary>
    public bool Matters => Regret > 0 || Swing > WhatIf.Noise || (Low.Outcome.Note ?? High.Outcome.Note) is not null;

    private double Regret => Math.Max(Low.Outcome.RegretShare ?? 0, High.Outcome.RegretShare ?? 0);

    private double Swing => Math.Max(Math.Abs(Low.Outcome.CostChange ?? 0), Math.Abs(High.Outcome.CostChange ?? 0));

    /// <summary>Moves each number that is configured, one at a time. The one that it costs most to be wrong about comes first.</summary>
    /// <param name="step">The share that each is moved by.</param>
    public static List<Sensitivity> Of(WhatIf machine, double step) => machine.Best is null ? [] :
    [
        .. Inputs(machine.Settings.Tree, machine.Machine.Policy.OptionsType, label: "").AsParallel().AsOrdered()
            .Select(input => new Sensitivity(input.Label, input.Values.Average(), Move(machine, input, -step), Move(machine, input, step)))
            .Where(each => !each.Low.Value.Equals(each.High.Value))
            .OrderByDescending(each => each.Regret)
            .ThenByDescending(each => each.Swing),
    ];

    private static IEnumerable<Input> Inputs(SettingsNode section, Type type, string label) =>
        from key in SettingsKey.Of(type)
        let node = section[key.Name]
        let item = SettingsKey.ItemType(key.Type)
        where !node.IsEmpty && key.Name != PlanChoices.Section && !key.Property.IsDefined(typeof(ChosenAttribute), inherit: true)
        from input in (item ?? key.Type) == typeof(double) ? [new Input(label + key.Name, node, key.Bounds)]
            : key.IsSection ? Inputs(node, key.Type, $"{label}{key.Name}:")
            : item is null || SettingsValue.IsPlain(item) ? []
            : node.Children.SelectMany(entry => Inputs(entry, item, $"{label}{key.Name}:{entry["Name"].Value ?? entry.Key}:"))
        select input;

    private static Variation Move(WhatIf machine, Input input, double step)
    {
        // A share near 1, such as a service level, is as uncertain as what it lacks of 1.
        double Moved(double value) => input.Bounds is { Maximum: 1 } && value > 0.5 ? 1 - (1 - value) * (1 - step) : value + Math.Abs(value) * step;
        string[] texts = [.. input.Values.Select(value => Moved(value).ToString(Digits, CultureInfo.InvariantCulture))];
        var changed = machine.Settings.With(input.Node.Path, input.Leaves.Zip(texts, (leaf, text) => KeyValuePair.Create(leaf.Path, (string?)text)));
        var mean = texts.Average(text => double.Parse(text, CultureInfo.InvariantCulture));
        try
        {
            return new Variation(input.Label, mean, machine.Solve(changed));
        }
        catch (InputException impossible)
        {
            return new Variation(input.Label, mean, Outcome.Impossible(impossible.Message));
        }
    }

    private sealed record Input(string Label, SettingsNode Node, BoundsAttribute? Bounds)
    {
        public IReadOnlyList<SettingsNode> Leaves => Node.IsList ? Node.Children : [Node];

        public IEnumerable<double> Values => Leaves.Select(leaf => double.Parse(leaf.Value!, NumberStyles.Float, CultureInfo.InvariantCulture));
    }
}
