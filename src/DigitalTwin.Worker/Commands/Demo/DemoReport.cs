using System.Text.Json.Nodes;

namespace DigitalTwin.Worker.Commands.Demo;

/// <summary>Shows the demo's advice: every machine's at the start and the end, and in between each change of action.</summary>
internal sealed class DemoReport(Terminal terminal, int machines, bool isJson, TimeProvider time)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromMilliseconds(250);

    private readonly Lock _turn = new();
    private readonly SortedDictionary<string, JsonObject> _latest = new(StringComparer.Ordinal);
    private readonly Dictionary<string, long> _lastLine = [];
    private readonly TaskCompletionSource _allAdvised = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends once every machine has had advice.</summary>
    public Task AllAdvised => _allAdvised.Task;

    public void Add(JsonObject recommendation)
    {
        lock (_turn)
        {
            var (machine, action) = ((string)recommendation["machine"]!, (string)recommendation["action"]!);
            var before = (string?)_latest.GetValueOrDefault(machine)?["action"];
            _latest[machine] = recommendation;
            if (_latest.Count == machines)
            {
                _allAdvised.TrySetResult();
            }

            if (isJson || _latest.Count < machines)
            {
                return;
            }

            if (before is null)
            {
                PrintTable();
            }
            else if (action != before && time.GetElapsedTime(_lastLine.GetValueOrDefault(machine)) > BetweenLines)
            {
                _lastLine[machine] = time.GetTimestamp();
                terminal.Line($"{time.GetLocalNow():HH:mm:ss}  {machine,-12} {action,-23} {recommendation["reason"]}");
            }
        }
    }

    public void Waiting(string machine)
    {
        lock (_turn)
        {
            terminal.Line($"{time.GetLocalNow():HH:mm:ss}  {machine,-12} waits for you: answer its job on the board, under Jobs.");
        }
    }

    public void Finish()
    {
        if (isJson)
        {
            terminal.Json(_latest);
        }
        else if (_latest.Count > 0)
        {
            terminal.Line();
            PrintTable();
        }
        else
        {
            terminal.Line("No advice came before the demo ended.");
        }
    }

    private static IEnumerable<string> Row(JsonObject advice) =>
        [$"{advice["machine"]}", $"{advice["policy"]}", $"{advice["action"]}", $"{advice["confidence"]}", $"{advice["reason"]}"];

    private void PrintTable() => terminal.Table(["Machine", "Policy", "Action", "Confidence", "Reason"], _latest.Values.Select(Row));
}
