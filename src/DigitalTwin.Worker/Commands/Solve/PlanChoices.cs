using System.Text.Json;
using System.Text.Json.Nodes;
using DigitalTwin.Core;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Settings;
using DigitalTwin.Core.Twins;

namespace DigitalTwin.Worker.Commands.Solve;

/// <summary>
/// What a plan decides, apart from what follows from that. Every policy's <c>Current</c> states a plan by the names that the plan has itself, so
/// those fields are its choices, whatever the policy.
/// </summary>
internal sealed class PlanChoices
{
    public const string Section = "Current";

    private readonly List<(string Key, string Label, JsonNode Value)> _choices;

    public PlanChoices(Machine machine, IPlan plan)
    {
        var practice = SettingsKey.Of(machine.Policy.OptionsType).FirstOrDefault(key => key.Name == Section);
        _choices = practice is null ? [] : [.. In(machine, Json.Merge(plan), practice.Type, Section, owner: "")];
    }

    /// <summary>The keys that make this plan today's practice.</summary>
    public IEnumerable<KeyValuePair<string, string?>> AsCurrent() => _choices.SelectMany(choice => choice.Value is JsonArray list
        ? list.Select((item, index) => KeyValuePair.Create($"{choice.Key}:{index}", (string?)item!.ToString()))
        : [KeyValuePair.Create(choice.Key, (string?)choice.Value.ToString())]);

    /// <summary>Those that differ from another plan's, in words.</summary>
    public string ChangesFrom(PlanChoices other)
    {
        var (now, before) = (Shown(), other.Shown());
        var changed = now.Except(before).Select(choice => $"{choice.Label} {choice.Text}")
            .Concat(before.ExceptBy(now.Select(choice => choice.Label), choice => choice.Label).Select(choice => $"{choice.Label} none"));
        return string.Join("; ", changed.DefaultIfEmpty("the same"));
    }

    private static IEnumerable<(string, string, JsonNode)> In(Machine machine, JsonObject plan, Type practice, string path, string owner) =>
        from key in SettingsKey.Of(practice)
        let name = JsonNamingPolicy.CamelCase.ConvertName(key.Name)
        where plan[name] is not null
        from choice in SettingsKey.ItemType(key.Type) is { } item && plan[name] is JsonArray and [JsonObject, ..] and var entries
            ? entries.AsArray().SelectMany((entry, index) => In(machine, entry!.AsObject(), item, $"{path}:{key.Name}:{index}", $"{entry["name"]} "))
            : [($"{path}:{key.Name}", owner + SolutionPrinter.Words(name).In(PlanUnits.Of(machine, name)), plan[name]!)]
        select choice;

    private static string Text(JsonNode value) => value switch
    {
        JsonArray list when list.All(item => item!.GetValueKind() == JsonValueKind.Number) && list.Count > 0 =>
            $"from {Text(list[0]!)}, mean {list.Average(item => item!.GetValue<double>()).Show()}, peak {list.Max(item => item!.GetValue<double>()).Show()}",
        JsonArray list => string.Join(", ", list.Select(item => Text(item!))),
        _ => value.GetValueKind() == JsonValueKind.Number ? value.GetValue<double>().Show() : value.ToString(),
    };

    private List<(string Label, string Text)> Shown() => _choices.ConvertAll(choice => (choice.Label, Text(choice.Value)));
}
