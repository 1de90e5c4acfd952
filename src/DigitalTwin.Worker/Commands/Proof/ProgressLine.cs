namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>Shows how far a command has come on standard error: in place on a terminal, else a line for each tenth.</summary>
internal sealed class ProgressLine(Terminal terminal, string work)
{
    private readonly Lock _gate = new();
    private int _shown = -1;

    public void Report(double share)
    {
        var percent = terminal.IsInteractive ? (int)(100 * share) : 10 * (int)(10 * share);
        lock (_gate)
        {
            if (percent > _shown)
            {
                _shown = percent;
                var isLineDone = !terminal.IsInteractive || percent == 100;
                terminal.Error.Write($"{(terminal.IsInteractive ? "\r" : "")}{work}: {percent}%{(isLineDone ? Environment.NewLine : "")}");
            }
        }
    }
}
