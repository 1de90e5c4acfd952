using DigitalTwin.Core;

namespace DigitalTwin.Worker.Commands.Solve;

/// <param name="Value">A number, or else the text as it was typed.</param>
internal sealed record Variation(string Key, object Value, Outcome Outcome);

/// <summary>The answer to <c>--vary</c>: one solve for each value, with every other key as configured.</summary>
internal static class Variations
{
    /// <summary>A plant's machines may have different policies, so a key needs to fit only one of them.</summary>
    public static void Check(IReadOnlyList<WhatIf> machines, IEnumerable<KeyValues> asked)
    {
        foreach (var key in asked.Select(each => each.Key))
        {
            var objections = machines.Select(machine => (machine.Machine.Id, Resolve(machine, key).Objection)).ToList();
            if (objections.TrueForAll(each => each.Objection is not null))
            {
                var causes = objections.DistinctBy(each => each.Objection).Select(each => $"{Environment.NewLine}  {each.Id}: {each.Objection}");
                throw new InputException($"--vary names {Spelling.Quote(key)}, which no machine has.{string.Concat(causes)}");
            }
        }
    }

    public static IEnumerable<Warning> Skipped(WhatIf machine, IEnumerable<KeyValues> asked) =>
        from each in asked
        let objection = Resolve(machine, each.Key).Objection
        where objection is not null
        select new Warning("not-varied", $"{Spelling.Quote(each.Key)} was not varied: {objection}");

    public static List<Variation> Of(WhatIf machine, IEnumerable<KeyValues> asked) =>
    [
        .. from each in asked
           let key = Resolve(machine, each.Key).Key
           where key is not null
           from value in each.Values
           select new Variation(each.Key, VaryOption.Typed(value), Solve(machine, key, value)),
    ];

    /// <summary>The key may be given in full, as errors and the environment have it.</summary>
    private static (string? Key, string? Objection) Resolve(WhatIf machine, string key)
    {
        var prefix = $"Machines:{machine.Machine.Id}:";
        var own = key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? key[prefix.Length..] : key;
        return machine.Settings.Resolve(own, machine.Machine.Policy.OptionsType);
    }

    private static Outcome Solve(WhatIf machine, string key, string value)
    {
        try
        {
            return machine.Solve(machine.Settings.With(key, [KeyValuePair.Create(key, (string?)value)]));
        }
        catch (InputException invalid)
        {
            throw new InputException($"--vary cannot set {key} of {machine.Machine.Id} to {Spelling.Quote(value)}. {invalid.Message}", invalid);
        }
    }
}
