namespace DigitalTwin.Worker.Commands.Demo;

/// <summary>The settings that make one plant of the examples, each of which stands alone: a crew for all of them, and a line for two.</summary>
internal static class DemoCrew
{
    private static readonly string[] OnLine = ["borer-1", "cell-1"];

    public static IEnumerable<KeyValuePair<string, string?>> AddTo(IReadOnlyList<KeyValuePair<string, string?>> examples)
    {
        var machines = examples.Select(pair => pair.Key.Split(':')).Where(key => key is ["Machines", _, ..]).Select(key => key[1]).Distinct();
        (string Key, string Value)[] added =
        [
            ("Calendars:two-shift:Hours:0", "Mon-Fri 06:00-22:00"),
            ("Crews:fitters:Size", "2"),
            ("Crews:fitters:Calendar", "two-shift"),
            ("Lines:machining:StopCost", "150"),

            // Its machines live a day in seconds.
            ("Schedule:Every", "2s"),
            .. machines.Select(machine => ($"Machines:{machine}:Maintenance:Crew", "fitters")),
            .. OnLine.Select(machine => ($"Machines:{machine}:Line", "machining")),
        ];
        return examples.Concat(added.Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value)));
    }
}
